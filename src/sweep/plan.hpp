// An experiment's points in the order of their tables, and the runs that they need.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "sweep/experiment.hpp"
#include "sweep/task.hpp"

namespace serenade::sweep {

inline constexpr std::size_t kMaxPoints = 100'000;

struct Point {
  std::string grid;
  /// For each of the plan's columns, defaults included. Empty where an option has no value.
  std::vector<std::string> values;
  /// An index into the plan's tasks.
  std::size_t task = 0;
};

struct Plan {
  /// The main options, then the others that the experiment sets.
  std::vector<const OptionInfo*> columns;
  /// By grid, then by each column. No two are equal.
  std::vector<Point> points;
  std::vector<Task> tasks;
};

/// Checks every point's options and input file, and that `ranks` suits a point across the ranks.
/// Throws a usage Error with the line and the cause.
Plan plan_of(const Experiment& experiment, int ranks);

}  // namespace serenade::sweep
