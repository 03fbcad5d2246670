// Lets each port of a rank act on a round, once all of its messages have come.
#pragma once

#include <span>

#include "core/vectorize.hpp"
#include "fabric/post.hpp"
#include "fabric/round_traits.hpp"

namespace serenade::fabric {

template <typename Round, Role kRole>
void conclude_role(Site& site) {
  if constexpr (Concludes<Round, kRole>) {
    const protocol::Context context = site.context;
    const Hosted<Round, kRole> machines(site);
    for_each_participant<Round, kRole>(site, context, [&](std::size_t place) {
      if constexpr (requires { Round::queues_to_conclude(machines[place]); }) {
        prefetch_queues(site, place, Round::queues_to_conclude);
      }
      Round::conclude(context, machines[place]);
    });
  }
}

/// Also shortens the list of the inputs that go on. `room` has a place for each input.
template <typename Round>
SERENADE_VECTORIZED __attribute__((flatten)) void conclude_discovery(Site& site, Port* room) {
  const protocol::Context context = site.context;
  const Hosted<Round, kInput> inputs(site);
  Port* undecided = site.discovering.data();
  Port* halted = room;
  // Cycles are interleaved at random, so a branch on halting would often be mispredicted.
  for_each_participant<Round, kInput>(site, context, [&](std::size_t place) {
    const std::size_t goes_on = Round::conclude(context, inputs[place]) ? 1 : 0;
    *undecided = *halted = static_cast<Port>(place);
    undecided += goes_on;
    halted += 1 - goes_on;
  });
  site.discovering_count = undecided - site.discovering.data();
  for (const Port place : std::span(room, halted)) {
    Round::halt(context, inputs[place]);
  }
}

template <typename Round>
void conclude_round(Site& site, Scratch& scratch) {
  if constexpr (Round::kPhase == Phase::kDiscovery) {
    conclude_discovery<Round>(site, scratch.room_for<Port>(site.inputs.size()));
  } else {
    conclude_role<Round, kInput>(site);
    conclude_role<Round, kOutput>(site);
    conclude_role<Round, kController>(site);
  }
}

}  // namespace serenade::fabric
