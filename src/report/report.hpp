// Writes the report on a run or a sweep.
#pragma once

#include <string>

#include "core/log.hpp"

namespace serenade::report {

/// Writes report.html and the plots into the results' own folder, and returns the page's path.
/// A missing, damaged or newer input is a usage Error, and leaves an earlier report as it was.
std::string write_report(const std::string& folder, Log& log);

}  // namespace serenade::report
