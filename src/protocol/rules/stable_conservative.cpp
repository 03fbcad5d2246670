// SC-SERENADE: C-SERENADE, with an exact slot now and then.
#include "protocol/context.hpp"

namespace serenade::protocol {

Plan stable_conservative_rule(const Settings& settings, Slot slot) {
  return (settings.is_exact_slot(slot) ? exact_rule : conservative_rule)(settings, slot);
}

}  // namespace serenade::protocol
