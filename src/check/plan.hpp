// How a check is cut into batches. A batch starts from fresh ranks and has random numbers of its
// own, so it runs the same alone, and on whichever MPI rank it falls to.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "check/claims.hpp"
#include "core/random.hpp"

namespace serenade::check {

struct Scope {
  std::uint64_t seed = 1;
  /// The largest random instance, and how many there are.
  Port ports = 2;
  std::uint64_t instances = 0;
  /// Shrinks the parts that `instances` does not set.
  bool is_quick = false;
  /// The one batch to run, if not all.
  std::optional<std::uint64_t> batch;
};

/// Consecutive slots on one Cluster, each of which is an instance.
struct Batch {
  enum class Use : std::uint8_t { kPlan, kContent, kDelivery };

  [[nodiscard]] RandomSequence random(Use use) const {
    return RandomSequence(seed, 3 * number + static_cast<std::uint64_t>(use));
  }
  /// "23 ports on 25 ranks (a rank per line card)", and the like.
  [[nodiscard]] std::string description() const;

  std::uint64_t seed = 1;
  std::uint64_t number = 0;
  Suite suite = kRandom;
  Port ports = 2;
  Layout layout = kBlocks;
  int ranks = 1;
  bool bypass = true;
  Slot first_slot = 0;
  Slot slots = 1;
  /// For kPermutations, the index of the first. For kWholeSlots, the scheduler's.
  std::uint64_t item = 0;
};

/// Visits a scope's batches in order, until `visit` returns false. Ignores Scope::batch.
void for_each_batch(const Scope& scope, const std::function<bool(const Batch&)>& visit);

}  // namespace serenade::check
