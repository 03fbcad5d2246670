#include "direct/scheduler.hpp"

namespace serenade::direct {

void Scheduler::serve(Switch& crossbar, std::span<const Arrival> arrivals, SlotOutcome& outcome) {
  crossbar.admit(crossbar.slot, arrivals);
  if (crossbar.is_deciding()) [[likely]] {
    match(crossbar, outcome);
  } else {
    outcome = {};
  }
  outcome.matching = crossbar.follow(true);
  const std::size_t count =
      crossbar.take_heads(crossbar.slot, crossbar.departures, crossbar.delays);
  outcome.departures = {crossbar.departures, count};
  outcome.delays = {crossbar.delays, count};
  outcome.dropped = crossbar.dropped();
}

}  // namespace serenade::direct
