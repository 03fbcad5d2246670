#include "emulator/verifier.hpp"

#include <algorithm>
#include <cstring>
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

void compare_counts(Slot slot, const char* what, std::uint64_t messages, std::uint64_t direct) {
  if (messages != direct) {
    throw mismatch_error("slot {}: the message engine has {} {}, the direct engine {}", slot,
                         messages, what, direct);
  }
}

template <typename T>
bool are_same(std::span<const T> a, std::span<const T> b) {
  return a.empty() || std::memcmp(a.data(), b.data(), a.size_bytes()) == 0;
}

/// Both engines list as many departures, in order of input.
void compare_departures(Slot slot, const SlotOutcome& messages, const SlotOutcome& direct) {
  if (are_same(messages.departures, direct.departures) &&
      are_same(messages.delays, direct.delays)) {
    return;
  }
  std::size_t index = 0;
  while (messages.departures[index] == direct.departures[index] &&
         messages.delays[index] == direct.delays[index]) {
    ++index;
  }
  const auto cell = [index](const SlotOutcome& outcome) {
    return fmt::format("input {} to output {} after {} slots", outcome.departures[index].input,
                       outcome.departures[index].output, outcome.delays[index]);
  };
  throw mismatch_error("slot {}: a cell goes from {} by messages, but from {} in the direct engine",
                       slot, cell(messages), cell(direct));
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
  compare_departures(slot, messages, direct);
  if (!std::ranges::equal(messages.dropped, direct.dropped)) {
    throw mismatch_error(
        "slot {}: inputs [{}] drop a cell by messages, but [{}] in the direct engine", slot,
        fmt::join(messages.dropped, ", "), fmt::join(direct.dropped, ", "));
  }
}

void Verifier::check(Slot first, const ArrivalBatch& batch, std::size_t index,
                     const SlotOutcome& outcome) {
  const SlotOutcome& direct = reference_.step(first, batch, index);
  try {
    compare_outcomes(first + index, outcome, direct);
  } catch (const Error& error) {
    throw mismatch_error("scheduler {}, {}", name_, error.what());
  }
}

}  // namespace serenade::emulator
