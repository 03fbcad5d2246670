// The options of `serenade run`: the one table of their names, defaults and meanings.
#pragma once

#include <vector>

#include "core/options.hpp"

namespace serenade::emulator {

const std::vector<OptionInfo>& run_options();

}  // namespace serenade::emulator
