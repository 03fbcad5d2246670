#include "emulator/verifier.hpp"

#include <algorithm>
#include <string>

#include "core/errors.hpp"

namespace serenade::emulator {
namespace {

std::string describe_output(Port output) {
  return output == kNoPort ? "no output" : fmt::format("output {}", output);
}

std::string describe(std::span<const Cycle> cycles, std::size_t index) {
  if (index == cycles.size()) {
    return "no further cycle";
  }
  const Cycle& cycle = cycles[index];
  return fmt::format(
      "the cycle of input {} (length {}, {}ouroboros, {} iterations, {} search moves, heavier in "
      "{}) takes {}",
      cycle.leader, cycle.length, cycle.is_ouroboros ? "" : "not ", cycle.iterations,
      cycle.search_moves, name_of(cycle.heavier), name_of(cycle.colour));
}

/// Independent of the order, which differs between the engines.
std::uint64_t fingerprint(std::span<const Slot> delays) {
  std::uint64_t sum = 0;
  for (const Slot delay : delays) {
    sum += delay * (delay + 0x9e3779b97f4a7c15ULL);
  }
  return sum;
}

void compare_counts(Slot slot, const char* what, std::uint64_t messages, std::uint64_t direct) {
  if (messages != direct) {
    throw mismatch_error("slot {}: the message engine has {} {}, the direct engine {}", slot,
                         messages, what, direct);
  }
}

}  // namespace

void compare_outcomes(Slot slot, const SlotOutcome& messages, const SlotOutcome& direct) {
  if (!std::equal(direct.matching.begin(), direct.matching.end(), messages.matching.begin())) {
    const auto [theirs, ours] =
        std::mismatch(direct.matching.begin(), direct.matching.end(), messages.matching.begin());
    throw mismatch_error("slot {}: input {} takes {} by messages, but {} in the direct engine",
                         slot, theirs - direct.matching.begin(), describe_output(*ours),
                         describe_output(*theirs));
  }
  const auto [theirs, ours] = std::mismatch(direct.cycles.begin(), direct.cycles.end(),
                                            messages.cycles.begin(), messages.cycles.end());
  if (theirs != direct.cycles.end() || ours != messages.cycles.end()) {
    const std::size_t index = theirs - direct.cycles.begin();
    throw mismatch_error("slot {}: by messages {}, but in the direct engine {}", slot,
                         describe(messages.cycles, index), describe(direct.cycles, index));
  }
  compare_counts(slot, "discovery messages", messages.discovery_messages,
                 direct.discovery_messages);
  compare_counts(slot, "search messages", messages.search_messages, direct.search_messages);
  compare_counts(slot, "departures", messages.delays.size(), direct.delays.size());
  compare_counts(slot, "queued cells", messages.queued, direct.queued);
  if (fingerprint(messages.delays) != fingerprint(direct.delays)) {
    throw mismatch_error("slot {}: the departed cells' delays differ between the engines", slot);
  }
}

}  // namespace serenade::emulator
