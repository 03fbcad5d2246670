// MERGE, a whole cycle of sigma at a time.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/settings.hpp"
#include "schedulers/serena/direct/cycles/finder.hpp"
#include "stats/slot_outcome.hpp"

namespace serenade::direct {

/// A cycle, as a merge rule sees it. The spans are indexed by input.
struct CycleView {
  const Settings& settings;
  Slot slot;
  Port leader;
  Port length;
  /// Red minus green over one lap.
  Weight surplus;
  std::span<const Port> successor;
  /// The weight of each input's own red and green edge.
  std::span<const Weight> red_weight;
  std::span<const Weight> green_weight;
};

struct Verdict {
  Colour colour;
  /// Whether the distributed scheduler runs its search to reach this verdict.
  bool is_searched;
};

/// The cycles that a rule decides. Every other cycle takes its heavier colour.
enum class Reach : std::uint8_t {
  kNonOuroboros,
  kEveryCycle,  ///< MIX, which runs only iteration 0 of discovery.
};

using MergeRule = Verdict(const CycleView& cycle);

MergeRule exact_rule;
MergeRule opportunistic_rule;
MergeRule conservative_rule;
MergeRule stable_conservative_rule;
MergeRule stable_opportunistic_rule;
MergeRule walk_rule;
MergeRule average_rule;
MergeRule minima_rule;

constexpr Colour heavier_colour(Weight surplus) {
  return surplus >= 0 ? Colour::kRed : Colour::kGreen;
}

class Merger {
 public:
  Merger(const Settings& settings, MergeRule* rule, Reach reach = Reach::kNonOuroboros);

  /// Merges `red` into `matching`, which is green on entry, and gives the outcome its cycles and
  /// message counts. The weights are those of each input's own edges.
  void merge(Slot slot, std::span<const Port> red, std::span<const Weight> red_weight,
             std::span<const Weight> green_weight, std::span<Port> matching, SlotOutcome& outcome);

 private:
  Settings settings_;
  MergeRule* rule_;
  Reach reach_;
  std::vector<Cycle> by_length_;
  CycleFinder finder_;
  std::vector<Cycle> cycles_;
};

}  // namespace serenade::direct
