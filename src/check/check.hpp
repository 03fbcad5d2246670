// Runs a check, alone or shared out among MPI ranks.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "check/plan.hpp"
#include "fabric/network.hpp"

namespace serenade::check {

struct Failure {
  std::uint64_t batch = 0;
  /// The claim, where it failed, and how.
  std::string text;
};

struct Outcome {
  Coverage coverage;
  /// That of the lowest batch, if any failed.
  std::optional<Failure> failure;
};

/// Adds to `coverage` as far as the batch passes.
std::optional<Failure> run_batch(const Batch& batch, Coverage& coverage);

/// Every rank calls this, and gets the same outcome. `progress` gets the coverage so far, now and
/// then. Throws a usage Error for a Scope::batch that the scope does not have.
Outcome run_check(const Scope& scope, fabric::Network& network,
                  const std::function<void(const Coverage&)>& progress = {});

}  // namespace serenade::check
