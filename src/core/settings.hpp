// What every port, and the direct engine, is told before the first slot.
#pragma once

#include <cstdint>

#include "core/random.hpp"
#include "core/types.hpp"

namespace serenade {

enum class Ties : std::uint8_t { kRandom, kLowest };

struct Settings {
  Port ports = 0;
  std::uint64_t seed = 1;
  Ties ties = Ties::kRandom;
  /// C: the bits that the accounting allows a weight, sign included.
  unsigned weight_bits = 15;
  /// The iterations of iSLIP and iLQF.
  unsigned iterations = 0;
  double exact_share = 0.01;
  Weight queue_bound = 10'000;
  /// Whether an input reaches another input without its own output as a relay.
  bool bypass = true;

  /// L, the last iteration of knowledge discovery.
  [[nodiscard]] constexpr unsigned levels() const { return ceil_log2(ports); }

  /// The coin of the stabilised schedulers, which every port can toss for itself.
  [[nodiscard]] constexpr bool is_exact_slot(Slot slot) const {
    return unit_interval(RandomStream(seed, Purpose::kCoin, slot)[0]) < exact_share;
  }
};

/// The order among edges that compete for one port in one slot: heavier first, then by `--ties`.
/// A priority is never 0, and it names its contender.
class EdgeOrder {
 public:
  constexpr EdgeOrder() = default;
  constexpr EdgeOrder(const Settings& settings, Slot slot)
      : hashes_(settings.seed, Purpose::kTie, slot),
        hash_mask_(settings.ties == Ties::kRandom ? 0xffff'0000U : 0U) {}

  /// `contender` is the end of the edge that the choosing port is not.
  [[nodiscard]] constexpr std::uint64_t priority(std::uint32_t length, Port input, Port output,
                                                 Port contender) const {
    const std::uint64_t hash = hashes_[std::uint64_t{input} * kMaxPorts + output];
    return std::uint64_t{length} << 32 | (hash & hash_mask_) | (contender ^ 0xffffU);
  }

  static constexpr Port contender(std::uint64_t priority) { return ~priority & 0xffffU; }

 private:
  RandomStream hashes_;
  std::uint64_t hash_mask_ = 0;
};

}  // namespace serenade
