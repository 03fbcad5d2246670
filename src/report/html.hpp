// A page as one HTML file that needs nothing else.
#pragma once

#include <map>
#include <string>

#include "report/draw/gnuplot.hpp"
#include "report/page.hpp"

namespace serenade::report {

inline constexpr const char* kPlotFolder = "plots";

/// By the plot's name.
using Drawings = std::map<std::string, Drawing>;

/// Leaves out the plots that have no drawing. A `notice` stands near the top.
std::string as_html(const Page& page, const Drawings& drawings, const std::string& notice);

/// The names of the files in kPlotFolder to which such a page links.
std::vector<std::string> linked_plot_files(const std::string& html);

}  // namespace serenade::report
