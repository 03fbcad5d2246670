#include "direct/engine.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

namespace serenade::direct {
namespace {

/// A power of two. So many slots' outcomes stay in the cache.
std::size_t slots_ahead(Port ports) {
  return std::bit_floor(std::max<std::size_t>(16'384 / ports, 1));
}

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
      ahead_(service_->can_run_ahead() ? slots_ahead(settings.ports) : 1),
      departures_(ahead_.size() * settings.ports + kLanes),
      delays_(departures_.size()),
      ports_(ahead_.size() == 1 ? 0 : 2 * departures_.size()),
      cycles_(ports_.size() / 2) {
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
  if (ahead_.size() == 1) {
    return step(first + index, batch[index]);
  }
  const std::size_t place = index & (ahead_.size() - 1);
  if (place == 0) {
    run_ahead(first, batch, index);
  }
  return ahead_[place];
}

void Engine::run_ahead(Slot first, const ArrivalBatch& batch, std::size_t index) {
  std::size_t departed = 0;
  Port* ports = ports_.data();
  Cycle* cycles = cycles_.data();
  for (SlotOutcome& kept :
       std::span(ahead_).first(std::min(ahead_.size(), batch.slots() - index))) {
    serve(first + index, batch[index], departed, kept);
    kept.matching = keep(kept.matching, ports);
    kept.dropped = keep(kept.dropped, ports);
    kept.cycles = keep(kept.cycles, cycles);
    departed += kept.departures.size();
    ++index;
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
