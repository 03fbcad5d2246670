#include "emulator/run_result.hpp"

namespace serenade::emulator {

bool RunResult::is_steady() const {
  return ending != Ending::kOverloaded && statistics.measured_slots != 0 &&
         !statistics.history.backlog_grows();
}

std::optional<std::uint64_t> RunResult::message_count(Phase phase) const {
  if (config.uses_messages) {
    return statistics.cost.messages[phase].count;
  }
  const std::uint64_t hops = config.settings.bypass ? 1 : 2;
  if (phase == Phase::kSearch) {
    return hops * statistics.search_messages;
  }
  if (phase == Phase::kDiscovery) {
    // Iteration 0 comes from the outputs, and needs no relay.
    const std::uint64_t first = config.scheduler->has_discovery()
                                    ? 2 * statistics.measured_slots * config.settings.ports
                                    : 0;
    return first + hops * (statistics.discovery_messages - first);
  }
  return std::nullopt;
}

}  // namespace serenade::emulator
