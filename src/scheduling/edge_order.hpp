// Which of the edges that compete for one port wins. Both engines use this one definition.
#pragma once

#include <algorithm>
#include <cstdint>

#include "core/random.hpp"
#include "core/settings.hpp"
#include "core/tuning/hints.hpp"

namespace serenade {

/// The order among edges that compete for one port in one slot: heavier first, then by `--ties`.
/// A priority is never 0, and it names its contender.
class EdgeOrder {
 public:
  constexpr EdgeOrder() = default;
  EdgeOrder(const Settings& settings, Slot slot)
      : hashes_(settings.seed, Purpose::kTie, slot),
        hash_mask_(settings.ties == Ties::kRandom ? 0xffff'0000U : 0U) {}

  /// `contender` is the end of the edge that the choosing port is not.
  [[nodiscard]] constexpr std::uint64_t priority(std::uint32_t length, Port input, Port output,
                                                 Port contender) const {
    const std::uint64_t hash = hashes_[std::uint64_t{input} * kMaxPorts + output];
    return std::uint64_t{length} << 32 | (hash & hash_mask_) | (contender ^ 0xffffU);
  }

  /// For an output that chooses among inputs, and keeps the best edge's length and input. The
  /// length starts at 0. This needs lengths above 0, and is quicker than comparing priorities,
  /// since only a tie needs the random numbers.
  void keep_better(std::uint32_t& longest, Port& winner, std::uint32_t length, Port input,
                   Port output) const {
    const std::uint32_t held = longest;
    if (held == length) [[unlikely]] {
      winner = break_tie(input, winner, output);
    } else {
      assign_if_above(held, length, length, held, input, winner);
      longest = length;
      winner = input;
    }
  }

  static constexpr Port contender(std::uint64_t priority) { return ~priority & 0xffffU; }

 private:
  [[nodiscard]] constexpr Port break_tie(Port one, Port other, Port output) const {
    return contender(std::max(priority(1, one, output, one), priority(1, other, output, other)));
  }

  RandomStream hashes_;
  std::uint64_t hash_mask_ = 0;
};

}  // namespace serenade
