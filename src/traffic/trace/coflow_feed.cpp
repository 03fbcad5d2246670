#include "traffic/trace/coflow_feed.hpp"

#include <algorithm>
#include <bit>
#include <deque>

#include "traffic/limits.hpp"
#include "traffic/trace/coflow_reader.hpp"

namespace serenade::traffic {
namespace {

class CoflowFeed final : public Feed {
 public:
  CoflowFeed(TableReader& table, const Spec& spec)
      : table_(table),
        reader_(table, spec),
        ports_(spec.ports.value_or(reader_.ports())),
        kind_(fmt::format("a coflow trace ({}-byte cells at {} Gbit/s)", spec.cell_bytes,
                          spec.line_rate_gbps)),
        turns_(reader_.ports()),
        busy_((reader_.ports() + 63) / 64),
        free_from_(reader_.ports()) {
    read_coflow();
    if (!pending_) {
      throw table_.error("the coflow trace ends without any cells");
    }
  }

  [[nodiscard]] Port ports() const override { return ports_; }
  [[nodiscard]] bool ports_stated() const override { return true; }
  [[nodiscard]] std::string kind() const override { return kind_; }
  [[nodiscard]] std::uint64_t cells() const override { return cells_; }
  [[nodiscard]] Slot length() const override { return end_; }

  [[nodiscard]] std::optional<Slot> next_busy() const override {
    if (active_flows_ != 0) {
      return slot_;
    }
    return pending_ ? std::optional(coflow_.slot) : std::nullopt;
  }

  void take(std::vector<Arrival>& cells) override {
    slot_ = *next_busy();
    for (; pending_ && coflow_.slot == slot_; read_coflow()) {
      admit();
    }
    cells.clear();
    for (std::size_t word = 0; word < busy_.size(); ++word) {
      for (std::uint64_t bits = busy_[word]; bits != 0; bits &= bits - 1) {
        cells.push_back(send(static_cast<Port>(64 * word + std::countr_zero(bits))));
      }
    }
    ++slot_;
  }

  bool scan() override {
    std::uint64_t flows = 0;
    for (; pending_; read_coflow()) {
      flows += coflow_.flows();
    }
    return flows <= kMaxActiveFlows;
  }

 private:
  /// The cells left, above the output's 16 bits.
  using Flow = std::uint64_t;
  static constexpr Flow kOneCell = Flow{1} << 16;

  /// An input with flows never idles, which gives the trace's length without playing it.
  void read_coflow() {
    pending_ = reader_.next(coflow_);
    if (!pending_) {
      return;
    }
    Wide per_mapper = 0;
    for (const Coflow::Reducer& reducer : coflow_.reducers) {
      per_mapper += reducer.cells;
    }
    for (const ShortPort mapper : coflow_.mappers) {
      const Wide end = std::max(free_from_[mapper], coflow_.slot) + per_mapper;
      if (end > kMaxSlot || cells_ + per_mapper > kMaxSlot) {
        throw table_.error("the trace passes the limit of {} slots or cells", kMaxSlot);
      }
      free_from_[mapper] = static_cast<Slot>(end);
      end_ = std::max(end_, free_from_[mapper]);
      cells_ += static_cast<std::uint64_t>(per_mapper);
    }
  }

  void admit() {
    active_flows_ += coflow_.flows();
    if (active_flows_ > kMaxActiveFlows) {
      throw table_.error("more than the limit of {} flows are active at once", kMaxActiveFlows);
    }
    for (const ShortPort mapper : coflow_.mappers) {
      if (!turns_[mapper]) {
        turns_[mapper] = std::make_unique<std::deque<Flow>>();
      }
      for (const Coflow::Reducer& reducer : coflow_.reducers) {
        turns_[mapper]->push_back(reducer.cells * kOneCell + reducer.port);
      }
      busy_[mapper / 64] |= std::uint64_t{1} << mapper % 64;
    }
  }

  Arrival send(Port input) {
    std::deque<Flow>& turns = *turns_[input];
    const Flow flow = turns.front() - kOneCell;
    turns.pop_front();
    if (flow >= kOneCell) {
      turns.push_back(flow);
    } else {
      --active_flows_;
      if (turns.empty()) {
        busy_[input / 64] &= ~(std::uint64_t{1} << input % 64);
      }
    }
    return {shorten(input), static_cast<ShortPort>(flow)};
  }

  TableReader& table_;
  CoflowReader reader_;
  Port ports_;
  std::string kind_;
  Coflow coflow_;
  bool pending_ = false;  // coflow_ is read, but not yet admitted
  // By input, and made on first use because even an empty deque allocates.
  std::vector<std::unique_ptr<std::deque<Flow>>> turns_;
  std::vector<std::uint64_t> busy_;  // a bit for each input with a flow
  std::vector<Slot> free_from_;      // by input, the slot after its last cell
  std::size_t active_flows_ = 0;
  Slot slot_ = 0;
  Slot end_ = 0;
  std::uint64_t cells_ = 0;
};

}  // namespace

std::unique_ptr<Feed> make_coflow_feed(TableReader& table, const Spec& spec) {
  return std::make_unique<CoflowFeed>(table, spec);
}

}  // namespace serenade::traffic
