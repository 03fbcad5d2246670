// A deliberate fault in one discovery message, to show that the checks can fail.
#pragma once

#include <cstdint>

#include "core/types.hpp"

namespace serenade::fabric {

/// Applies to the message of iteration 0 that tells `input` about one side.
struct Fault {
  enum class Kind : std::uint16_t { kNone, kCorrupt, kDrop, kDuplicate, kStall };

  /// For kCorrupt: added to the weight. If it is 0, the identity is altered.
  Weight change = 0;
  Port input = 0;
  Kind kind = Kind::kNone;
  std::uint16_t side = 0;
};

}  // namespace serenade::fabric
