#include "check/probe.hpp"

#include <algorithm>

#include "fabric/node.hpp"

namespace serenade::check {

void Observation::add(const fabric::Node& node) {
  const fabric::Site& site = node.site();
  for (const protocol::InputPort& input : site.inputs) {
    inputs[input.id] = {input.red_weight, input.green_weight, input.red,        input.green,
                        input.iterations, input.search_moves, input.has_halted, input.colour};
    for (unsigned k = 0, end = std::min<unsigned>(input.iterations, rows_); k < end; ++k) {
      const auto& [down, up] = input.log[k];
      learnt(input.id, k) = {down.weight, up.weight, down.far, up.far, up.leader};
    }
  }
  discovery_messages += site.originated[static_cast<std::size_t>(Phase::kDiscovery)];
  search_messages += site.originated[static_cast<std::size_t>(Phase::kSearch)];
}

void give_edges(const Instance& instance, fabric::Node& node) {
  for (protocol::InputPort& input : node.site().inputs) {
    input.red = instance.red[input.id];
    input.green = instance.green[input.id];
    input.red_weight = instance.red_weight[input.id];
    input.green_weight = instance.green_weight[input.id];
  }
}

void record_messages(fabric::Node& node, std::vector<fabric::TracedMessage>& trace) {
  node.site().trace = &trace;
}

}  // namespace serenade::check
