// SO-SERENADE: O-SERENADE, with an exact slot now and then, and no gamble on long queues.
#include "direct/merge.hpp"

namespace serenade::direct {

Verdict stable_opportunistic_rule(const CycleView& cycle) {
  if (cycle.settings.is_exact_slot(cycle.slot)) {
    return exact_rule(cycle);
  }
  const Weight bound = cycle.settings.queue_bound;
  Port input = cycle.leader;
  do {
    if (cycle.red_weight[input] > bound || cycle.green_weight[input] > bound) {
      return conservative_rule(cycle);
    }
    input = cycle.successor[input];
  } while (input != cycle.leader);
  return opportunistic_rule(cycle);
}

}  // namespace serenade::direct
