// C-SERENADE: no leaders, and a non-ouroboros cycle stays green.
#include "protocol/context.hpp"

namespace serenade::protocol {

Plan conservative_rule(const Settings& /*settings*/, Slot /*slot*/) {
  return {Plan::Method::kStayGreen};
}

}  // namespace serenade::protocol
