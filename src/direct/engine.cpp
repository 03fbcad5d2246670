#include "direct/engine.hpp"

#include <cstring>
#include <utility>

namespace serenade::direct {
namespace {

/// Copies the items to `room`, and moves that on.
template <typename T>
std::span<const T> keep(std::span<const T> items, T*& room) {
  if (!items.empty()) {
    std::memcpy(room, items.data(), items.size_bytes());
  }
  return {std::exchange(room, room + items.size()), items.size()};
}

}  // namespace

Engine::Engine(const Settings& settings, std::unique_ptr<Service> service, std::size_t memory_words,
               const SwitchState& state)
    : crossbar_(settings, memory_words),
      service_(std::move(service)),
      runs_ahead_(service_->can_run_ahead()),
      departures_(settings.ports + kLanes),
      delays_(departures_.size()) {
  crossbar_.restore(state);
  crossbar_.memory.take_from(state.memory);
}

void Engine::serve(Slot slot, std::span<const Arrival> arrivals, std::size_t kept,
                   SlotOutcome& outcome) {
  crossbar_.slot = slot;
  crossbar_.departures = &departures_[kept];
  crossbar_.delays = &delays_[kept];
  service_->serve(crossbar_, arrivals, outcome);
  outcome.queued = crossbar_.queues.queued();
}

const SlotOutcome& Engine::step(Slot slot, std::span<const Arrival> arrivals) {
  serve(slot, arrivals, 0, outcome_);
  crossbar_.queues.settle();
  return outcome_;
}

const SlotOutcome& Engine::step(Slot first, const ArrivalBatch& batch, std::size_t index) {
  if (!runs_ahead_ || batch.slots() == 1) {
    return step(first + index, batch[index]);
  }
  if (index == 0) {
    run_ahead(first, batch);
  }
  return ahead_[index];
}

void Engine::run_ahead(Slot first, const ArrivalBatch& batch) {
  if (ahead_.size() < batch.slots()) [[unlikely]] {
    const std::size_t port_slots = batch.slots() * crossbar_.settings.ports;
    ahead_.resize(batch.slots());
    departures_.resize(port_slots + kLanes);
    delays_.resize(departures_.size());
    ports_.resize(2 * port_slots);
    cycles_.resize(port_slots);
  }
  std::size_t departed = 0;
  Port* ports = ports_.data();
  Cycle* cycles = cycles_.data();
  for (std::size_t index = 0; index < batch.slots(); ++index) {
    SlotOutcome& kept = ahead_[index];
    serve(first + index, batch[index], departed, kept);
    kept.matching = keep(kept.matching, ports);
    kept.dropped = keep(kept.dropped, ports);
    kept.cycles = keep(kept.cycles, cycles);
    departed += kept.departures.size();
  }
  crossbar_.queues.settle();
}

SwitchState Engine::state() const {
  SwitchState state(crossbar_.settings.ports);
  crossbar_.save(state);
  state.add_memory(crossbar_.memory);
  return state;
}

}  // namespace serenade::direct
