// SERENA and its relatives: propose, prune, populate and merge.
#pragma once

#include <memory>
#include <span>

#include "direct/scheduler.hpp"
#include "schedulers/serena/direct/merge.hpp"

namespace serenade::direct {

/// The inputs' bids for outputs: at most one each, for a non-empty queue.
struct Proposals {
  std::span<const Arrival> edges;
  /// Their queues' lengths, in an array with kLanes entries to spare.
  const Length* lengths;
};

/// Returns this slot's proposals, for which it may use the two arrays.
using Starter = Proposals(Switch& crossbar, Arrival* edges, Length* lengths);

Starter arrival_starter;
Starter qps_starter;

/// Without a rule this is the central scheduler, which is exact and has no discovery to count.
/// Only tests give `vectors`.
std::unique_ptr<Scheduler> make_serena(const Settings& settings, Starter* starter, MergeRule* rule,
                                       Reach reach = Reach::kNonOuroboros,
                                       Vectors vectors = vectors_in_use);

}  // namespace serenade::direct
