// The text of a recorded cell trace: the header, the rows of each slot in order, then the footer.
#pragma once

#include <span>
#include <string>

#include "core/arrivals.hpp"
#include "core/types.hpp"

namespace serenade::traffic {

inline constexpr unsigned kTraceVersion = 1;

/// The plain CSV header, then a comment that states the format version and N.
std::string trace_header(Port ports);

void append_trace_rows(Slot slot, std::span<const Arrival> cells, std::string& out);

/// A comment that states the length, which the rows cannot when the last slots are empty.
std::string trace_footer(Slot slots);

}  // namespace serenade::traffic
