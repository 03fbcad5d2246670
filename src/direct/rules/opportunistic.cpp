// O-SERENADE: the heavier colour of the leader's walk of 2^L hops.
#include "direct/merge.hpp"

namespace serenade::direct {

Verdict opportunistic_rule(const CycleView& cycle) {
  const Port hops = 1U << cycle.settings.levels();
  Weight surplus = cycle.surplus * (hops / cycle.length);
  Port input = cycle.leader;
  for (Port left = hops % cycle.length; left > 0; --left) {
    surplus += cycle.red_weight[input];
    input = cycle.successor[input];
    surplus -= cycle.green_weight[input];
  }
  return {heavier_colour(surplus), false};
}

}  // namespace serenade::direct
