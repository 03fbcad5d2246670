#include "fabric/arbitration.hpp"
#include "fabric/exchange.hpp"
#include "fabric/faulty_exchange.hpp"
#include "fabric/program.hpp"
#include "protocol/announce.hpp"
#include "protocol/broker.hpp"
#include "protocol/cell.hpp"
#include "protocol/discovery.hpp"
#include "protocol/prune.hpp"
#include "protocol/rank.hpp"

namespace serenade::fabric {

void merge_steps(Program& program) {
  program.add<Exchange<protocol::Announce>>();
  program.add<FaultyExchange>();
  for (unsigned iteration = 1; iteration <= program.settings().levels(); ++iteration) {
    program.add<Exchange<protocol::LaterIteration>>(iteration);
  }
  program.add<Arbitration>();
}

void serenade_steps(Program& program) {
  program.add<Exchange<protocol::Propose>>();
  program.add<Exchange<protocol::Reply>>();
  const unsigned height = protocol::RankTree::height(program.settings());
  for (unsigned level = 0; level < height; ++level) {
    program.add<Exchange<protocol::SumUp>>(level);
  }
  for (unsigned level = height; level-- > 0;) {
    program.add<Exchange<protocol::SumDown>>(level);
  }
  program.add<Exchange<protocol::Register>>();
  program.add<Exchange<protocol::Introduce>>();
  merge_steps(program);
  program.add<Exchange<protocol::FullTransfer>>();
}

}  // namespace serenade::fabric
