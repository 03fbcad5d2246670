// Many random numbers at once, in halves of 32 bits, of which a vector holds twice as many.
#pragma once

#include <cstdint>
#include <span>

#include "core/random.hpp"
#include "core/tuning/vectorize.hpp"

namespace serenade::traffic {

/// Writes the halves of a stream's numbers from index `first` on. `low` is as long as `high`.
/// Only tests give `vectors`, and never more than are in use.
void draw_halves(RandomStream stream, std::size_t first, std::span<std::uint32_t> high,
                 std::uint32_t* low, Vectors vectors = vectors_in_use);

}  // namespace serenade::traffic
