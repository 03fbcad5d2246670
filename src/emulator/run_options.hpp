// The options of `serenade run`: the one table of their names, defaults and meanings.
#pragma once

#include <vector>

#include "core/options.hpp"

namespace serenade::emulator {

const std::vector<OptionInfo>& run_options();

/// Whether a run's slots depend on the option.
inline bool shapes_run(const OptionInfo& option) {
  return option.scope == OptionScope::kModel || option.name == "matrix" || option.name == "trace";
}

}  // namespace serenade::emulator
