#include "scheduling/central_function.hpp"

#include <algorithm>
#include <optional>

#include "scheduling/port_home.hpp"

namespace serenade::scheduling {
namespace {

class CentralFunction final : public direct::Scheduler {
 public:
  explicit CentralFunction(const serenade::Scheduler& scheduler)
      : name_(scheduler.name), function_(scheduler.central) {}

  /// A user's function may fail in any slot.
  [[nodiscard]] bool can_run_ahead() const override { return false; }

  void match(direct::Switch& crossbar, SlotOutcome& /*outcome*/) override {
    if (!scene_) {
      make_ports(crossbar);
    }
    scene_->begin_decision(crossbar.slot);
    try {
      Switch whole{scene_->setup, crossbar.slot, inputs_, outputs_};
      function_(whole);
    } catch (...) {
      blame(where(), "its function");
    }
    crossbar.matching = scene_->matched;
    std::ranges::fill(owners_, kNoPort);
    std::ranges::fill(crossbar.matched_lengths, 0);
    // Listing the edges first keeps an unpredictable branch out of the loop.
    const std::size_t count = list_edges(crossbar.matching, edges_.data());
    for (const auto [input, output] : std::span(edges_).first(count)) {
      if (owners_[output] != kNoPort) [[unlikely]] {
        throw mismatch_error("{}: output {} is matched twice, to inputs {} and {}", where(), output,
                             owners_[output], input);
      }
      owners_[output] = input;
      crossbar.matched_lengths[input] = crossbar.queues.length(input, output);
    }
  }

 private:
  void make_ports(direct::Switch& crossbar) {
    const Port ports = crossbar.settings.ports;
    scene_.emplace(crossbar.settings, crossbar, crossbar.memory);
    input_home_.emplace(detail::PortHome{*scene_, true});
    output_home_.emplace(detail::PortHome{*scene_, false});
    inputs_.resize(ports);
    outputs_.resize(ports);
    owners_.resize(ports);
    edges_.resize(ports + kLanes);
    for (Port id = 0; id < ports; ++id) {
      input_home_->adopt(inputs_[id], id);
      output_home_->adopt(outputs_[id], id);
    }
  }

  [[nodiscard]] std::string where() const {
    return fmt::format("scheduler {}, slot {}, central", name_, scene_->slot);
  }

  std::string name_;
  std::function<void(Switch&)> function_;
  std::optional<Scene> scene_;
  std::optional<detail::PortHome> input_home_;
  std::optional<detail::PortHome> output_home_;
  std::vector<InputPort> inputs_;
  std::vector<OutputPort> outputs_;
  /// By output.
  std::vector<Port> owners_;
  std::vector<Edge> edges_;
};

}  // namespace

std::unique_ptr<direct::Scheduler> make_central(const Scheduler& scheduler) {
  return std::make_unique<CentralFunction>(scheduler);
}

}  // namespace serenade::scheduling
