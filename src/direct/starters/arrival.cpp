// SERENA's starter: the queues that just had an arrival.
#include "direct/serena.hpp"

namespace serenade::direct {

Proposals arrival_starter(const Switch& crossbar, Arrival* /*edges*/, Length* /*lengths*/) {
  return {crossbar.arrivals, crossbar.arrival_lengths.data()};
}

}  // namespace serenade::direct
