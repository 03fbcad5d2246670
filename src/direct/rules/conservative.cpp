// C-SERENADE: a non-ouroboros cycle stays green.
#include "direct/merge.hpp"

namespace serenade::direct {

Verdict conservative_rule(const CycleView& /*cycle*/) {
  return {Colour::kGreen, false};
}

}  // namespace serenade::direct
