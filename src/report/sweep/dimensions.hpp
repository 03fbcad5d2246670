// Which options tell a sweep's settings apart, and how to say so.
#pragma once

#include <string>
#include <vector>

#include "report/sweep/groups.hpp"

namespace serenade::report {

using Names = std::vector<std::string>;

/// The options that differ among the groups, the most telling first.
Names varying_options(const std::vector<Group>& groups);

/// The options that, with `x`, tell all the groups apart. An option that follows from earlier ones
/// is left out. So is one such as the run's length if it follows from those and `x`, so that a
/// line over ports is not cut where the runs get longer.
Names dimensions_beside(const std::string& x, const std::vector<Group>& groups);

/// What to name in a plot, so that it hides no difference: its `series` and `panel` options, each
/// with those that follow from them.
struct Captions {
  Names series;
  Names panel;
};
Captions captions_of(const std::string& x, const std::vector<Group>& groups, const Names& series,
                     const Names& panel);

std::vector<Value> values_of(const Setting& setting, const Names& options);

/// Such as "serena, uniform, N = 64, load 0.6".
std::string describe(const Setting& setting, const Names& options);
/// The same of the main options that all the groups share.
std::string describe_shared(const std::vector<Group>& groups);

}  // namespace serenade::report
