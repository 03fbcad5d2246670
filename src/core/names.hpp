// Help for a mistyped name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace serenade {

/// The candidate at the least edit distance from `name`.
std::string nearest_name(std::string_view name, const std::vector<std::string>& candidates);

}  // namespace serenade
