// What the driver and the other ranks tell each other. None of it reaches a port, except that
// arrivals join their queues.
#pragma once

#include <cstdint>

#include "core/types.hpp"
#include "fabric/fault.hpp"

namespace serenade::fabric {

/// Starts a kOrder packet. Each slot follows: a 32-bit count, and that many Arrivals.
struct Order {
  Slot first = 0;
  std::uint32_t slots = 0;
  /// 1 to send back every message in words.
  std::uint32_t is_traced = 0;
  /// For the first slot.
  Fault fault;
};

/// A kResult packet has, for each slot: a SlotRecord, the bits of the rounds used, an InputRecord
/// per hosted input, and the delays. Then come the batch's MessageCounts, each role's messages per
/// port, and the traced messages.
struct SlotRecord {
  std::uint64_t queued;
  std::uint32_t discovery_messages;
  std::uint32_t search_messages;
  std::uint32_t departures;
  std::uint32_t round_words;
};

struct InputRecord {
  static constexpr std::uint8_t kRed = 1;
  static constexpr std::uint8_t kHalted = 2;
  static constexpr unsigned kMovesShift = 2;

  /// Red minus green on its edge to `successor`.
  Weight edge;
  Port output;
  ShortPort successor;
  std::uint8_t iterations;
  std::uint8_t flags;
};

/// Starts a kStatus packet. The text of what the rank waits for follows, empty if it is idle.
struct Status {
  std::uint64_t progress;
  Slot slot;
  std::uint64_t step;
};

}  // namespace serenade::fabric
