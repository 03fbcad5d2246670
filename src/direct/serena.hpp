// SERENA and its relatives: propose, prune, populate and merge.
#pragma once

#include <memory>
#include <span>

#include "direct/merge.hpp"
#include "direct/scheduler.hpp"

namespace serenade::direct {

/// An input's bid for an output.
using Proposal = Arrival;

/// Returns this slot's proposals: at most one per input, each for a non-empty queue. `room` has
/// space for one from every input.
using Starter = std::span<const Proposal>(const Switch& crossbar, std::span<Proposal> room);

Starter arrival_starter;
Starter qps_starter;

/// Without a rule this is the central scheduler, which is exact and has no discovery to count.
std::unique_ptr<Scheduler> make_serena(const Settings& settings, Starter* starter, MergeRule* rule);

}  // namespace serenade::direct
