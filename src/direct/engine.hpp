// The direct engine: a whole switch in one place, a slot at a time.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "direct/scheduler.hpp"
#include "switch/state.hpp"

namespace serenade::direct {

class Engine {
 public:
  Engine(const Settings& settings, std::unique_ptr<Service> service, std::size_t memory_words,
         const SwitchState& state);

  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;

  const SlotOutcome& step(Slot slot, std::span<const Arrival> arrivals);
  /// For each slot of a batch in turn. This is faster, since it runs the whole batch at once.
  const SlotOutcome& step(Slot first, const ArrivalBatch& batch, std::size_t index);

  /// Between batches.
  [[nodiscard]] SwitchState state() const;

 private:
  /// Its departures go after the first `kept`, and their delays are not yet settled.
  void serve(Slot slot, std::span<const Arrival> arrivals, std::size_t kept, SlotOutcome& outcome);
  void run_ahead(Slot first, const ArrivalBatch& batch);

  Switch crossbar_;
  std::unique_ptr<Service> service_;
  bool runs_ahead_;
  SlotOutcome outcome_;

  // The slots that it has run ahead, and what their outcomes refer to.
  std::vector<SlotOutcome> ahead_;
  std::vector<Edge> departures_;
  std::vector<Slot> delays_;
  std::vector<Port> ports_;
  std::vector<Cycle> cycles_;
};

}  // namespace serenade::direct
