// Reports on a round whose receivers said how many messages they expect.
#pragma once

#include <string>

#include "fabric/site.hpp"

namespace serenade::fabric {

/// Throws a mismatch Error for a port that gets a message too many.
[[noreturn]] void reject_surplus(const Site& site, const std::string& step, Address port);

/// Names the first port that still waits, and counts the others.
std::string describe_shortfall(const Site& site);

}  // namespace serenade::fabric
