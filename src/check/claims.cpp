#include "check/claims.hpp"

#include <algorithm>
#include <numeric>

namespace serenade::check {

Coverage& Coverage::operator+=(const Coverage& other) {
  for (std::size_t suite = 0; suite < kSuites; ++suite) {
    for (const Layout layout : kLayouts) {
      instances[suite][layout] += other.instances[suite][layout];
    }
    most_ports[suite] = std::max(most_ports[suite], other.most_ports[suite]);
  }
  for (std::size_t claim = 0; claim < cases.size(); ++claim) {
    cases[claim] += other.cases[claim];
  }
  tied_cycles += other.tied_cycles;
  huge_cycles += other.huge_cycles;
  early_packets += other.early_packets;
  return *this;
}

std::uint64_t Coverage::instances_of(Suite suite) const {
  return std::accumulate(instances[suite].begin(), instances[suite].end(), std::uint64_t{0});
}

}  // namespace serenade::check
