// O-SERENADE: a leader treats its own walk of 2^L hops as if it were whole laps.
#include "protocol/discovery.hpp"

namespace serenade::protocol {

Plan opportunistic_rule(const Settings& /*settings*/, Slot /*slot*/) {
  return {Plan::Method::kLeaderDecides,
          [](const InputPort& leader) { return colour_of_laps(leader.known()[kDown].weight); }};
}

}  // namespace serenade::protocol
