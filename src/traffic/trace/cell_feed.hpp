// Cell traces: a row of slot, input and output for each cell.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "traffic/text/table_reader.hpp"
#include "traffic/trace/directives.hpp"
#include "traffic/trace/feed.hpp"

namespace serenade::traffic {

/// `table` keeps `stated` up to date, and both must outlive the feed.
std::unique_ptr<Feed> make_cell_feed(const std::string& file, TableReader& table,
                                     const Directives& stated, std::optional<Port> ports);

}  // namespace serenade::traffic
