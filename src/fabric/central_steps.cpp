#include "fabric/exchange.hpp"
#include "fabric/program.hpp"
#include "protocol/cell.hpp"
#include "protocol/central.hpp"

namespace serenade::fabric {

void central_steps(Program& program) {
  program.add<Exchange<protocol::SubmitProposal>>();
  program.add<Exchange<protocol::AssignRed>>();
  program.add<Exchange<protocol::SubmitWeights>>();
  program.add<Exchange<protocol::AssignColour>>();
  program.add<Exchange<protocol::FullTransfer>>();
}

}  // namespace serenade::fabric
