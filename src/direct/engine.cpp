#include "direct/engine.hpp"

#include <utility>

namespace serenade::direct {

Engine::Engine(const Settings& settings, std::unique_ptr<Scheduler> scheduler, bool sampled,
               const SwitchState& state)
    : crossbar_(settings, sampled),
      scheduler_(std::move(scheduler)),
      senders_(settings.ports),
      delays_(settings.ports) {
  crossbar_.matching = state.matching;
  crossbar_.input_memory = state.input_memory;
  crossbar_.output_memory = state.output_memory;
  for (Port input = 0; input < settings.ports; ++input) {
    crossbar_.queues.restore(input, state.queues[input]);
  }
}

const SlotOutcome& Engine::step(Slot slot, std::span<const Arrival> arrivals) {
  crossbar_.slot = slot;
  crossbar_.arrivals = arrivals;
  arrive();
  scheduler_->match(crossbar_, outcome_);
  depart();
  outcome_.matching = crossbar_.matching;
  outcome_.queued = crossbar_.queues.queued();
  return outcome_;
}

void Engine::arrive() {
  const Slot slot = crossbar_.slot;
  for (const Arrival cell : crossbar_.arrivals) {
    crossbar_.queues.push(cell.input, cell.output, slot);
  }
}

void Engine::depart() {
  QueueBank& queues = crossbar_.queues;
  const Port* matching = crossbar_.matching.data();
  // Listing the senders first keeps an unpredictable branch out of the loop that serves them.
  std::size_t count = 0;
  for (Port input = 0, ports = crossbar_.settings.ports; input < ports; ++input) {
    senders_[count] = input;
    if (matching[input] != kNoPort) {
      count += queues.length(input, matching[input]) != 0 ? 1 : 0;
    }
  }
  const Slot slot = crossbar_.slot;
  for (std::size_t i = 0; i < count; ++i) {
    delays_[i] = slot - queues.pop(senders_[i], matching[senders_[i]]);
  }
  outcome_.delays = {delays_.data(), count};
}

SwitchState Engine::state() const {
  SwitchState state(crossbar_.settings.ports);
  state.matching = crossbar_.matching;
  state.input_memory = crossbar_.input_memory;
  state.output_memory = crossbar_.output_memory;
  for (Port input = 0; input < crossbar_.settings.ports; ++input) {
    state.queues[input] = crossbar_.queues.save(input);
  }
  return state;
}

}  // namespace serenade::direct
