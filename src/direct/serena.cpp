#include "direct/serena.hpp"

#include <algorithm>
#include <vector>

namespace serenade::direct {
namespace {

class Serena final : public Scheduler {
 public:
  Serena(const Settings& settings, Starter* starter, MergeRule* rule)
      : ports_(settings.ports),
        starter_(starter),
        is_central_(rule == nullptr),
        merger_(settings, is_central_ ? exact_rule : rule),
        proposals_(ports_),
        best_(ports_),
        red_(ports_ + 1),
        free_outputs_(ports_ + 1),
        red_weight_(ports_),
        green_weight_(ports_) {}

  void match(Switch& crossbar, SlotOutcome& outcome) override {
    prune(crossbar, starter_(crossbar, proposals_));
    populate();
    for (Port input = 0, ports = ports_; input < ports; ++input) {
      red_weight_[input] = crossbar.queues.length(input, red_[input]);
      green_weight_[input] = crossbar.queues.length(input, crossbar.matching[input]);
    }
    merger_.merge(crossbar.slot, red_, red_weight_, green_weight_, crossbar.matching, outcome);
    if (is_central_) {
      outcome = {};
    }
  }

 private:
  void prune(const Switch& crossbar, std::span<const Proposal> proposals) {
    const EdgeOrder order(crossbar.settings, crossbar.slot);
    std::fill(best_.begin(), best_.end(), 0);
    for (const auto [input, output] : proposals) {
      const std::uint64_t priority =
          order.priority(crossbar.queues.length(input, output), input, output, input);
      best_[output] = std::max(best_[output], priority);
    }
  }

  /// Who is matched is unpredictable, so both loops select by mask rather than branch.
  void populate() {
    const Port ports = ports_;
    std::fill(red_.begin(), red_.end(), kNoPort);
    Port* next_free = free_outputs_.data();
    for (Port output = 0; output < ports; ++output) {
      const Port is_free = best_[output] == 0 ? 1 : 0;
      const Port winner = EdgeOrder::contender(best_[output]);
      red_[winner ^ ((winner ^ ports) & (0 - is_free))] = output;  // red_[ports] is a spare
      *next_free = output;
      next_free += is_free;
    }
    next_free = free_outputs_.data();
    for (Port input = 0; input < ports; ++input) {
      const Port is_free = red_[input] == kNoPort ? 1 : 0;
      red_[input] &= *next_free | (is_free - 1);
      next_free += is_free;
    }
  }

  Port ports_;
  Starter* starter_;
  bool is_central_;
  Merger merger_;
  std::vector<Proposal> proposals_;
  std::vector<std::uint64_t> best_;
  std::vector<Port> red_;
  std::vector<Port> free_outputs_;
  std::vector<Weight> red_weight_;
  std::vector<Weight> green_weight_;
};

}  // namespace

std::unique_ptr<Scheduler> make_serena(const Settings& settings, Starter* starter,
                                       MergeRule* rule) {
  return std::make_unique<Serena>(settings, starter, rule);
}

}  // namespace serenade::direct
