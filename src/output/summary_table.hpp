// A run's summary, for a person to read at a glance.
#pragma once

#include <string>

#include "output/summary.hpp"

namespace serenade::output {

std::string summary_table(const Json& summary);

}  // namespace serenade::output
