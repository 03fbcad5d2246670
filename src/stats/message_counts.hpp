// Protocol messages by phase.
#pragma once

#include <array>
#include <cstdint>

#include "core/phase.hpp"

namespace serenade::stats {

struct PhaseCount {
  std::uint64_t count = 0;
  std::uint64_t bits = 0;
  /// The messages whose weight does not fit in C bits.
  std::uint64_t overflows = 0;

  PhaseCount& operator+=(const PhaseCount& other) {
    count += other.count;
    bits += other.bits;
    overflows += other.overflows;
    return *this;
  }
  bool operator==(const PhaseCount&) const = default;
};

struct MessageCounts {
  std::array<PhaseCount, kPhases> phases{};

  PhaseCount& operator[](Phase phase) { return phases[static_cast<std::size_t>(phase)]; }
  const PhaseCount& operator[](Phase phase) const {
    return phases[static_cast<std::size_t>(phase)];
  }

  MessageCounts& operator+=(const MessageCounts& other) {
    for (std::size_t phase = 0; phase < kPhases; ++phase) {
      phases[phase] += other.phases[phase];
    }
    return *this;
  }
  bool operator==(const MessageCounts&) const = default;

  [[nodiscard]] PhaseCount total() const {
    PhaseCount total;
    for (const PhaseCount& phase : phases) {
      total += phase;
    }
    return total;
  }
};

}  // namespace serenade::stats
