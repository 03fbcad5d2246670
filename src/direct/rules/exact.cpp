// SERENADE: the search finds the heavier colour.
#include "direct/merge.hpp"

namespace serenade::direct {

Verdict exact_rule(const CycleView& cycle) {
  return {heavier_colour(cycle.surplus), true};
}

}  // namespace serenade::direct
