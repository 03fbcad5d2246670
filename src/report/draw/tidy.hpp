// Makes gnuplot's files small and repeatable.
#pragma once

#include <string>

#include "report/plot.hpp"

namespace serenade::report {

/// One `svg` element, good as a file and inside HTML. Every id in it starts with the plot's name.
std::string tidy_svg(const std::string& raw, const Plot& plot);

/// Without the time of its making.
std::string tidy_pdf(std::string raw);

}  // namespace serenade::report
