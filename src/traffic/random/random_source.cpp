#include "traffic/random/random_source.hpp"

#include <algorithm>
#include <utility>

#include "core/format.hpp"
#include "core/tuning/lanes.hpp"
#include "traffic/random/bursts.hpp"

namespace serenade::traffic {
namespace {

class RandomSource final : public Source {
 public:
  RandomSource(std::unique_ptr<Demand> demand, Spec spec)
      : demand_(std::move(demand)), spec_(std::move(spec)), outputs_(demand_->ports(), kNoPort) {
    if (spec_.burst) {
      bursts_.emplace(*spec_.burst, demand_->ports());
    }
  }

  [[nodiscard]] Port ports() const override { return demand_->ports(); }
  [[nodiscard]] std::string description() const override {
    return demand_->description() +
           (bursts_ ? fmt::format(", in bursts of mean length {}", *spec_.burst) : "");
  }
  [[nodiscard]] std::optional<double> cells_per_slot() const override {
    return demand_->cells_per_slot();
  }
  [[nodiscard]] std::vector<std::string> port_names() const override {
    return demand_->port_names();
  }
  [[nodiscard]] bool is_series() const override { return demand_->period() != 0; }
  [[nodiscard]] std::vector<std::string> notes() const override { return demand_->notes(); }

  void next(std::size_t count, ArrivalBatch& batch) override {
    batch.clear();
    for (; count != 0; --count, ++slot_) {
      const Slot since = demand_->seek(slot_);
      if (bursts_) {
        bursts_->step(*demand_, since, spec_.seed, slot_, outputs_);
      } else {
        demand_->draw(spec_.seed, slot_, outputs_);
      }
      batch.close_slot(list_edges(outputs_, batch.open_slot(outputs_.size() + kLanes)));
    }
  }

  void save(ByteWriter& out) const override {
    out.put(slot_);
    demand_->save(out);
    out.put_array(std::span(outputs_).first(bursts_ ? outputs_.size() : 0));
  }

  void restore(ByteReader& in) override {
    slot_ = in.get<Slot>();
    demand_->check_saved(in, spec_.matrix);
    std::vector<Port> outputs;
    in.get_array(outputs);
    ByteReader::require(outputs.size() == (bursts_ ? outputs_.size() : 0));
    for (const Port output : outputs) {
      ByteReader::require(output < ports() || output == kNoPort);
    }
    std::copy(outputs.begin(), outputs.end(), outputs_.begin());
    if (bursts_ && slot_ != 0) {
      demand_->seek(slot_ - 1);
      bursts_->set_odds(*demand_);
    }
  }

 private:
  std::unique_ptr<Demand> demand_;
  Spec spec_;
  std::optional<Bursts> bursts_;
  std::vector<Port> outputs_;  // of the latest slot, by input
  Slot slot_ = 0;
};

}  // namespace

std::unique_ptr<Source> make_random_source(std::unique_ptr<Demand> demand, const Spec& spec) {
  return std::make_unique<RandomSource>(std::move(demand), spec);
}

}  // namespace serenade::traffic
