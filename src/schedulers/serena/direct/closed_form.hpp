// What knowledge discovery and the search cost on a cycle, from its length alone.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/settings.hpp"
#include "stats/slot_outcome.hpp"

namespace serenade::direct {

/// The iterations, iteration 0 included, after which the inputs on a cycle have met some input
/// twice; nothing if that takes them past iteration `last`.
std::optional<unsigned> halting_iterations(Port length, unsigned last);

/// The moves of the search on a non-ouroboros cycle. It walks back from hop 2^L to the leader's
/// last repetition, one power of two per move.
unsigned search_moves(Port length, unsigned levels);

/// By length: a cycle as the exact rule decides it, but for its leader and its colours.
std::vector<Cycle> cycles_by_length(const Settings& settings);

/// Lists a slot's cycles, and adds up their messages.
class CycleList {
 public:
  explicit CycleList(Cycle* room) : first_(room), end_(room) {}

  void add(const Cycle& shape, Port leader, Colour colour, Colour heavier) {
    iterations_ += std::uint64_t{shape.length} * shape.iterations;
    moves_ += shape.search_moves;
    Cycle& cycle = *end_++ = shape;
    cycle.leader = leader;
    cycle.colour = colour;
    cycle.heavier = heavier;
  }

  void report(SlotOutcome& outcome) const {
    outcome.cycles = {first_, end_};
    outcome.discovery_messages = 2 * iterations_;
    outcome.search_messages = moves_;
  }

 private:
  Cycle* first_;
  Cycle* end_;
  std::uint64_t iterations_ = 0;
  std::uint64_t moves_ = 0;
};

}  // namespace serenade::direct
