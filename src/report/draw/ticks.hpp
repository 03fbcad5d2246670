// The range and the labelled ticks of an axis.
#pragma once

#include <string>
#include <vector>

#include "report/plot.hpp"

namespace serenade::report {

struct Tick {
  double position;
  /// Empty for a minor tick.
  std::string label;
};

struct Ruler {
  double low = 0;
  double high = 1;
  bool is_log = false;
  std::vector<Tick> ticks;
};

/// Covers `least` to `most`, with about `room` labels at most.
Ruler ruler_for(const Axis& axis, double least, double most, int room);

}  // namespace serenade::report
