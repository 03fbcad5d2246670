// Two selections that no compiler vectorises by itself. Each uses AVX-512 where the processor has
// it, and otherwise a loop without a branch, since what it selects is as good as random.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "core/types.hpp"

namespace serenade {

/// The lists that these functions read and write need room for this many entries more.
inline constexpr std::size_t kLanes = 16;

enum class Vectors : std::uint8_t { kBest, kNone };

/// Lists the indices at which `values` is 0, or those at which it is not, and returns their count.
std::size_t list_indices(std::span<const std::uint32_t> values, bool of_zeros, Port* list,
                         Vectors vectors = Vectors::kBest);

/// Replaces each kNoPort by the next entry of `list`.
void fill_gaps(std::span<Port> ports, const Port* list, Vectors vectors = Vectors::kBest);

}  // namespace serenade
