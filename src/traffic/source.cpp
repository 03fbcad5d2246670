#include "traffic/source.hpp"

#include <cmath>

#include "core/errors.hpp"
#include "traffic/patterns.hpp"
#include "traffic/random_source.hpp"

namespace serenade::traffic {
namespace {

constexpr Port kDefaultPorts = 16;

void check_ranges(const Spec& spec) {
  if (spec.ports && (*spec.ports < 2 || *spec.ports > kMaxPorts)) {
    throw usage_error("--ports must be from 2 to {}, not {}", kMaxPorts, *spec.ports);
  }
  if (std::isnan(spec.load) || spec.load <= 0 || spec.load > 1) {
    throw usage_error("--load must be above 0 and at most 1, not {}", spec.load);
  }
  if (spec.burst && (!std::isfinite(*spec.burst) || *spec.burst <= 0)) {
    throw usage_error("--burst must be a finite number above 0, not {}", *spec.burst);
  }
}

}  // namespace

std::unique_ptr<Source> open_source(const Spec& spec) {
  check_ranges(spec);
  if (!spec.matrix.empty() || !spec.trace.empty()) {
    throw usage_error("this build reads no traffic files");
  }
  return make_random_source(
      make_pattern(spec.pattern, spec.ports.value_or(kDefaultPorts), spec.load), spec);
}

}  // namespace serenade::traffic
