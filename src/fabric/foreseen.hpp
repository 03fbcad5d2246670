// Checks on a round whose receivers said how many messages they expect.
#pragma once

#include <string>

#include "fabric/step.hpp"

namespace serenade::fabric {

/// Throws a mismatch Error for a round in which some port did not get what it expects.
[[noreturn, gnu::cold]] void reject_imbalance(const Site& site, const Step& step);

/// Throws a mismatch Error for a port that gets a message too many.
[[noreturn, gnu::cold]] void reject_surplus(const Site& site, const Step& step, Address port);

/// Names the first port that still waits, and counts the others.
std::string describe_shortfall(const Site& site);

}  // namespace serenade::fabric
