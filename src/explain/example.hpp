// The worked example of the paper: 16 ports, and cycles of length 1, 4 and 11.
#pragma once

#include "check/instance.hpp"

namespace serenade::explain {

/// The paper's port p is port p - 1 here.
check::Instance paper_example();

}  // namespace serenade::explain
