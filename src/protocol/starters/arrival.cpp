// SERENA's starter: the queue that just had an arrival.
#include "protocol/ports.hpp"

namespace serenade::protocol {

Proposal arrival_starter(const Context& /*context*/, const InputPort& self) {
  return self.arrival;
}

}  // namespace serenade::protocol
