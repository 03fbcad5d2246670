// An explanation as a Graphviz graph.
#pragma once

#include <string>

#include "explain/explanation.hpp"

namespace serenade::explain {

/// A ring for each cycle, or else the matching. Every node has a fixed place, since no layout
/// engine keeps a ring round once the search's moves cross it.
std::string as_graph(const Explanation& told);

}  // namespace serenade::explain
