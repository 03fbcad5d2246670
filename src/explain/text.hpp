// An explanation as text.
#pragma once

#include <string>

#include "explain/explanation.hpp"

namespace serenade::explain {

std::string as_text(const Explanation& told);

}  // namespace serenade::explain
