// Compares each slot of the message engine with the direct engine, which the ports never see.
#pragma once

#include <span>

#include "direct/engine.hpp"
#include "scheduling/definition.hpp"

namespace serenade::emulator {

/// Throws a mismatch Error that names the slot, the port and both answers.
void compare_outcomes(Slot slot, const SlotOutcome& messages, const SlotOutcome& direct);

class Verifier {
 public:
  Verifier(const scheduling::Definition& scheduler, const Settings& settings,
           const SwitchState& state)
      : name_(scheduler.name), reference_(scheduler.direct_engine(settings, state)) {}

  /// For each slot of a batch in turn.
  void check(Slot first, const ArrivalBatch& batch, std::size_t index, const SlotOutcome& outcome);

 private:
  std::string name_;
  direct::Engine reference_;
};

}  // namespace serenade::emulator
