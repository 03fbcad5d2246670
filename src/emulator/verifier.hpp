// Compares each slot of the message engine with the direct engine, which the ports never see.
#pragma once

#include <span>

#include "direct/engine.hpp"
#include "emulator/schedulers.hpp"

namespace serenade::emulator {

/// Throws a mismatch Error that names the slot, the port and both answers.
void compare_outcomes(Slot slot, const SlotOutcome& messages, const SlotOutcome& direct);

class Verifier {
 public:
  Verifier(const Scheduler& scheduler, const Settings& settings, const SwitchState& state)
      : reference_(scheduler.direct_engine(settings, state)) {}

  void check(Slot slot, std::span<const Arrival> arrivals, const SlotOutcome& outcome) {
    compare_outcomes(slot, outcome, reference_.step(slot, arrivals));
  }

 private:
  direct::Engine reference_;
};

}  // namespace serenade::emulator
