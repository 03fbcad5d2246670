// A scheduler that sees the whole switch at once.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "core/arrivals.hpp"
#include "core/lanes.hpp"
#include "core/queue_bank.hpp"
#include "core/settings.hpp"
#include "core/slot_outcome.hpp"

namespace serenade::direct {

struct Switch {
  Switch(const Settings& chosen, bool sampled)
      : settings(chosen),
        arrival_lengths(chosen.ports + kLanes),
        queues(chosen.ports, {0, chosen.ports}, sampled),
        matched_lengths(chosen.ports) {}

  Settings settings;
  Slot slot = 0;
  /// This slot's arrivals, which have joined their queues.
  std::span<const Arrival> arrivals;
  /// The lengths of those queues now.
  std::vector<Length> arrival_lengths;
  QueueBank queues;
  /// As in SwitchState.
  std::vector<Port> matching;
  std::vector<Weight> input_memory;
  std::vector<Weight> output_memory;
  /// The length of each input's matched queue, or 0. The scheduler sets it with the matching.
  std::vector<Length> matched_lengths;
};

class Scheduler {
 public:
  virtual ~Scheduler() = default;

  /// Replaces the previous slot's matching with this slot's. A scheduler that stands for knowledge
  /// discovery also gives the outcome its cycles and message counts.
  virtual void match(Switch& crossbar, SlotOutcome& outcome) = 0;
};

/// `mwm` works on the table of all N x N queue lengths.
inline constexpr Port kMaxMwmPorts = 1024;

std::unique_ptr<Scheduler> make_islip(const Settings& settings);
std::unique_ptr<Scheduler> make_ilqf(const Settings& settings);
std::unique_ptr<Scheduler> make_mwm(const Settings& settings);

}  // namespace serenade::direct
