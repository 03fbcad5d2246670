// The report on one run.
#pragma once

#include <string>

#include "report/page.hpp"

namespace serenade::report {

Page run_page(const std::string& folder);

}  // namespace serenade::report
