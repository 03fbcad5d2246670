// SERENA's starter: the queues that just had an arrival.
#include "direct/serena.hpp"

namespace serenade::direct {

std::span<const Proposal> arrival_starter(const Switch& crossbar, std::span<Proposal> /*room*/) {
  return crossbar.arrivals;
}

}  // namespace serenade::direct
