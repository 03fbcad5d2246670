// Selections that no compiler vectorises by itself. Each uses vectors where the processor has
// them, and otherwise a loop without a branch, since what it selects is as good as random.
// Only tests give `vectors`, and never more than are in use.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "core/arrivals.hpp"
#include "core/tuning/vectorize.hpp"
#include "core/types.hpp"

namespace serenade {

/// The lists that these functions read and write need room for this many entries more.
inline constexpr std::size_t kLanes = 16;

/// The next multiple of kLanes. A loop of that many steps mostly ends where it did the last time,
/// which the processor foresees.
constexpr std::size_t padded(std::size_t count) {
  return (count + kLanes - 1) / kLanes * kLanes;
}

/// Lists the indices at which `values` is 0, or those at which it is not, and returns their count.
std::size_t list_indices(std::span<const std::uint32_t> values, bool of_zeros, Port* list,
                         Vectors vectors = vectors_in_use);

/// Lists each input whose output is not kNoPort, with that output, and returns their count.
std::size_t list_edges(std::span<const Port> outputs, Edge* list, Vectors vectors = vectors_in_use);

/// Takes 1 from each length that is not 0, lists those inputs with their outputs, and returns their
/// count.
std::size_t list_served(std::span<const Port> outputs, std::uint32_t* lengths, Edge* list,
                        Vectors vectors = vectors_in_use);

/// Lists the place of each edge in a table of `columns` outputs for each of `rows`. It pads the
/// list with distinct places just past the table.
void place_in_table(std::span<const Edge> edges, PortRange rows, Port columns, std::uint32_t* list,
                    Vectors vectors = vectors_in_use);

/// Replaces each kNoPort by the next entry of `list`.
void fill_gaps(std::span<Port> ports, const Port* list, Vectors vectors = vectors_in_use);

/// Records of 1, 2 or 4 words, each with a 16-bit port number at the same even offset.
struct RecordShape {
  std::size_t bytes;
  std::size_t port_offset;
};

/// Keeps, in order, the records whose port is in `range`, moves the others to `rest`, and returns
/// the bytes kept. Only `rest` needs room to spare.
std::size_t split_records(std::span<std::byte> records, RecordShape shape, PortRange range,
                          std::byte* rest, Vectors vectors = vectors_in_use);

}  // namespace serenade
