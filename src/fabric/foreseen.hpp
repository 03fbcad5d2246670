// Checks on a round whose receivers said how many messages they expect.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "fabric/step.hpp"

namespace serenade::fabric {

bool all_zero(std::span<const std::int32_t> due);

/// The first port that has got more than it expects.
std::optional<Address> find_surplus(const Site& site);

/// Throws a mismatch Error for a port that gets a message too many.
[[noreturn, gnu::cold]] void reject_surplus(const Site& site, const Step& step, Address port);

/// Names the first port that still waits, and counts the others.
std::string describe_shortfall(const Site& site);

}  // namespace serenade::fabric
