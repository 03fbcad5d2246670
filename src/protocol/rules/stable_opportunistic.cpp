// SO-SERENADE: O-SERENADE, with an exact slot now and then, and no gamble on long queues.
#include "protocol/discovery.hpp"

namespace serenade::protocol {

Plan stable_opportunistic_rule(const Settings& settings, Slot slot) {
  if (settings.is_exact_slot(slot)) {
    return exact_rule(settings, slot);
  }
  const auto decide = [](const InputPort& leader) {
    return leader.known()[kUp].heavy != 0 ? Colour::kGreen
                                          : colour_of_laps(leader.known()[kDown].weight);
  };
  return {.method = Plan::Method::kLeaderDecides, .decide = decide, .tracks_heavy_edges = true};
}

}  // namespace serenade::protocol
