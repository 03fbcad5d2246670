#include "check/probe.hpp"

#include <algorithm>

#include "fabric/rank/stepper.hpp"
#include "schedulers/serena/ports/hosted_ports.hpp"

namespace serenade::check {

void Observation::add(const fabric::Stepper& stepper) {
  const auto* const ports = dynamic_cast<const serena::HostedPorts*>(&stepper.ports());
  if (ports == nullptr) {
    const PortRange range = stepper.inputs().range;
    for (Port input = range.first; input < range.end; ++input) {
      inputs[input].output = stepper.inputs().matching[input - range.first];
    }
    return;
  }
  for (Port place = 0; place < ports->inputs.range.size(); ++place) {
    const serena::InputPort input = ports->inputs[place];
    inputs[input.id] = {input.red_weight,      input.green_weight, input.red,
                        input.green,           input.iterations,   input.search_moves,
                        input.has_halted != 0, input.colour};
    for (unsigned k = 0, end = std::min<unsigned>(input.iterations, rows_); k < end; ++k) {
      const serena::KnowledgeSet down = input.log[k][serena::kDown];
      const serena::KnowledgeSet up = input.log[k][serena::kUp];
      learnt(input.id, k) = {down.weight, up.weight, down.far(), up.far(), up.leader()};
    }
  }
  const fabric::Ledger& ledger = stepper.wires().ledger;
  for (std::size_t phase = 0; phase < ledger.phases.size(); ++phase) {
    discovery_messages += ledger.phases[phase] == "discovery" ? ledger.originated[phase] : 0;
    search_messages += ledger.phases[phase] == "search" ? ledger.originated[phase] : 0;
  }
}

void give_edges(const Instance& instance, fabric::Stepper& stepper) {
  const serena::InputColumns& inputs = dynamic_cast<serena::HostedPorts&>(stepper.ports()).inputs;
  for (Port place = 0; place < inputs.range.size(); ++place) {
    const serena::InputPort input = inputs[place];
    input.red = instance.red[input.id];
    input.green = instance.green[input.id];
    input.red_weight = instance.red_weight[input.id];
    input.green_weight = instance.green_weight[input.id];
  }
}

void record_messages(fabric::Stepper& stepper, std::vector<fabric::TracedMessage>& trace) {
  stepper.wires().ledger.trace = &trace;
}

}  // namespace serenade::check
