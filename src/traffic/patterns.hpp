// The four synthetic patterns of the paper.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "traffic/demand.hpp"

namespace serenade::traffic {

std::vector<std::string> pattern_names();

/// Throws a usage Error for an unknown name.
std::unique_ptr<Demand> make_pattern(const std::string& name, Port ports, double load);

}  // namespace serenade::traffic
