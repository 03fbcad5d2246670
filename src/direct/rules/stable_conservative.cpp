// SC-SERENADE: C-SERENADE, with an exact slot now and then.
#include "direct/merge.hpp"

namespace serenade::direct {

Verdict stable_conservative_rule(const CycleView& cycle) {
  return cycle.settings.is_exact_slot(cycle.slot) ? exact_rule(cycle) : conservative_rule(cycle);
}

}  // namespace serenade::direct
