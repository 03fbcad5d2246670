// SERENADE: search for the weight of whole laps.
#include "protocol/context.hpp"

namespace serenade::protocol {

Plan exact_rule(const Settings& /*settings*/, Slot /*slot*/) {
  return {Plan::Method::kSearch};
}

}  // namespace serenade::protocol
