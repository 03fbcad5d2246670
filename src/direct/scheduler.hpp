// A scheduler that sees the whole switch at once.
#pragma once

#include <span>
#include <vector>

#include "core/settings.hpp"
#include "core/tuning/lanes.hpp"
#include "stats/slot_outcome.hpp"
#include "switch/inputs.hpp"

namespace serenade::direct {

/// All the inputs, with the rest of what a scheduler may use.
struct Switch : Inputs {
  Switch(const Settings& chosen, std::size_t memory_words)
      : Inputs(chosen, {0, chosen.ports}), settings(chosen), memory(memory_words, range, range) {}

  Settings settings;
  Slot slot = 0;
  PortMemory memory;
  /// Room for this slot's `take_heads`.
  Edge* departures = nullptr;
  Slot* delays = nullptr;
};

/// The way that cells take through the switch.
class Service {
 public:
  virtual ~Service() = default;

  /// One slot, from its arrivals to its departures.
  virtual void serve(Switch& crossbar, std::span<const Arrival> arrivals, SlotOutcome& outcome) = 0;
  /// Whether it may serve many slots before their outcomes are read. It must then never fail, and
  /// list its departures in the switch's room.
  [[nodiscard]] virtual bool can_run_ahead() const { return false; }
};

/// The service of a crossbar: cells wait at the inputs, and leave along a matching.
class Scheduler : public Service {
 public:
  void serve(Switch& crossbar, std::span<const Arrival> arrivals, SlotOutcome& outcome) final;
  [[nodiscard]] bool can_run_ahead() const override { return true; }

  /// Replaces the previous matching and its lengths, and may add its own findings to the outcome.
  virtual void match(Switch& crossbar, SlotOutcome& outcome) = 0;
};

}  // namespace serenade::direct
