// From each input's output, or kNoPort, to a list of arrivals.
#pragma once

#include <cstddef>
#include <span>

#include "core/arrivals.hpp"
#include "core/types.hpp"

namespace serenade::traffic {

/// Returns the number of arrivals. `cells` must have room for one per input.
std::size_t compact(std::span<const Port> outputs, Arrival* cells);

}  // namespace serenade::traffic
