// Either engine, as the driver sees it: batches of slots go in, and come out in the same order.
#pragma once

#include <memory>
#include <vector>

#include "core/arrivals.hpp"
#include "emulator/config/config.hpp"
#include "fabric/rounds/fault.hpp"
#include "fabric/rounds/traced_message.hpp"
#include "stats/run_statistics.hpp"
#include "stats/slot_outcome.hpp"
#include "switch/state.hpp"

namespace serenade::emulator {

struct Batch {
  Slot first = 0;
  ArrivalBatch arrivals;
  /// Whether its messages are wanted for a timeline, and for the hardware model.
  bool is_traced = false;
  bool is_timed = false;
  /// For the first slot.
  fabric::Fault fault;
};

class Engine {
 public:
  virtual ~Engine() = default;

  /// Never waits.
  virtual void submit(const Batch& /*batch*/) {}

  // For the oldest batch: `await`, then `outcome` for each slot in turn, then `retire`.
  virtual void await() {}
  virtual const SlotOutcome& outcome(const Batch& batch, std::size_t index) = 0;
  /// Adds the batch's messages to `cost`, if given, and the traced ones to `trace`.
  virtual void retire(stats::ProtocolCost* /*cost*/,
                      std::vector<fabric::TracedMessage>& /*trace*/) {}

  /// When no batch is under way.
  virtual SwitchState state() = 0;
};

class DirectEngine final : public Engine {
 public:
  DirectEngine(const Config& config, const SwitchState& state)
      : engine_(config.scheduler->direct_engine(config.settings, state)) {}

  const SlotOutcome& outcome(const Batch& batch, std::size_t index) override {
    return engine_.step(batch.first, batch.arrivals, index);
  }
  SwitchState state() override { return engine_.state(); }

 private:
  direct::Engine engine_;
};

}  // namespace serenade::emulator
