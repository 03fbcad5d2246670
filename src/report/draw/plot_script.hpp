// Lays out a plot as a gnuplot script that writes to standard output.
#pragma once

#include <string>

#include "report/draw/script.hpp"
#include "report/plot.hpp"

namespace serenade::report {

std::string panels_script(const Plot& plot, Format format);
std::string heat_map_script(const Plot& plot, Format format);

inline std::string script_of(const Plot& plot, Format format) {
  return plot.heat_map ? heat_map_script(plot, format) : panels_script(plot, format);
}

}  // namespace serenade::report
