// One protocol message in words, for timelines and explanations.
#pragma once

#include <string>

#include "core/phase.hpp"
#include "fabric/placement.hpp"

namespace serenade::fabric {

struct TracedMessage {
  Slot slot = 0;
  /// Its round's place among all that the slot could have. Rounds without a message leave gaps.
  unsigned round = 0;
  Phase phase = Phase::kPropose;
  /// The iteration, or the level of the tree.
  unsigned level = 0;
  Address from;
  Address to;
  unsigned bits = 0;
  std::string content;
};

}  // namespace serenade::fabric
