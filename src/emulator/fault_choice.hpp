// Picks the discovery message that `--inject-fault` spoils.
#pragma once

#include <span>

#include "emulator/config.hpp"

namespace serenade::emulator {

/// `state` is the switch before the fault's slot, and `arrivals` are that slot's. A corruption
/// is aimed at a knowledge set that a decision rests on.
fabric::Fault choose_fault(const Config& config, const SwitchState& state,
                           std::span<const Arrival> arrivals);

}  // namespace serenade::emulator
