#include "fabric/exchange.hpp"
#include "fabric/program.hpp"
#include "protocol/cell.hpp"
#include "protocol/iterative.hpp"

namespace serenade::fabric {
namespace {

template <typename Preference>
void iterative_steps(Program& program) {
  for (unsigned iteration = 0; iteration < program.settings().iterations; ++iteration) {
    program.add<Exchange<protocol::Request<Preference>>>(iteration);
    program.add<Exchange<protocol::Grant<Preference>>>(iteration);
    program.add<Exchange<protocol::Accept<Preference>>>(iteration);
  }
  program.add<Exchange<protocol::PartialTransfer>>();
}

}  // namespace

void islip_steps(Program& program) {
  iterative_steps<protocol::NearestToPointer>(program);
}

void ilqf_steps(Program& program) {
  iterative_steps<protocol::LongestFirst>(program);
}

}  // namespace serenade::fabric
