// What a Results holds, kept out of the public header.
#pragma once

#include <nlohmann/json.hpp>

#include "output/summary.hpp"
#include "serenade/serenade.hpp"

namespace serenade {

struct Results::Summary {
  output::Json json;
};

}  // namespace serenade
