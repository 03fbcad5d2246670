// Coflow traces: each input sends a cell a slot, round-robin over its active flows.
#pragma once

#include <memory>

#include "traffic/source.hpp"
#include "traffic/text/table_reader.hpp"
#include "traffic/trace/feed.hpp"

namespace serenade::traffic {

/// `table` must outlive the feed.
std::unique_ptr<Feed> make_coflow_feed(TableReader& table, const Spec& spec);

}  // namespace serenade::traffic
