// What a batch's ranks do, and how each slot is judged.
#pragma once

#include <memory>

#include "check/cluster.hpp"
#include "check/plan.hpp"

namespace serenade::check {

/// A script, with what its Cluster is made from.
struct Trial {
  Settings settings;
  fabric::Recipe recipe;
  std::unique_ptr<Script> script;
};

/// SERENADE's merge on the batch's instances, against the Oracle.
Trial merge_trial(const Batch& batch, Coverage& coverage);

/// Every phase of one scheduler on seeded traffic, against the direct engine.
Trial whole_slot_trial(const Batch& batch, Coverage& coverage);

}  // namespace serenade::check
