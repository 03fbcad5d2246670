// The report on a sweep.
#pragma once

#include <string>

#include "report/page.hpp"

namespace serenade::report {

Page sweep_page(const std::string& folder);

}  // namespace serenade::report
