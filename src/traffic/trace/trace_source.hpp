// Arrivals streamed from a trace.
#pragma once

#include <memory>

#include "traffic/source.hpp"
#include "traffic/text/numbers.hpp"

namespace serenade::traffic {

std::unique_ptr<Source> open_trace(const Spec& spec, DecimalMark mark);

}  // namespace serenade::traffic
