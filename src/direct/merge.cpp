#include "direct/merge.hpp"

#include <algorithm>

#include "core/vectorize.hpp"
#include "direct/closed_form.hpp"

namespace serenade::direct {
namespace {

SERENADE_VECTORIZED void take_red(const Port* __restrict red, const Port* __restrict leader_of,
                                  const Port* __restrict red_mask, std::size_t ports,
                                  Port* __restrict matching) {
  for (std::size_t input = 0; input < ports; ++input) {
    matching[input] ^=
        (matching[input] ^ red[input]) & red_mask[static_cast<int>(leader_of[input])];
  }
}

}  // namespace

Merger::Merger(const Settings& settings, MergeRule* rule)
    : settings_(settings),
      rule_(rule),
      halting_(settings.ports + 1),
      green_owner_(settings.ports),
      successor_(settings.ports),
      leader_of_(settings.ports),
      red_mask_(settings.ports),
      cycles_(settings.ports) {
  for (Port length = 1; length <= settings.ports; ++length) {
    halting_[length] =
        static_cast<std::uint8_t>(halting_iterations(length, settings.levels()).value_or(0));
  }
}

void Merger::merge(Slot slot, std::span<const Port> red, std::span<const Weight> red_weight,
                   std::span<const Weight> green_weight, std::span<Port> matching,
                   SlotOutcome& outcome) {
  const Port ports = settings_.ports;
  const unsigned levels = settings_.levels();
  Port* const successor = successor_.data();
  Port* const leader_of = leader_of_.data();
  Port* const green_owner = green_owner_.data();
  Port* const red_mask = red_mask_.data();
#pragma GCC unroll 8
  for (Port input = 0; input < ports; ++input) {
    green_owner[matching[input]] = input;
  }
#pragma GCC unroll 8
  for (Port input = 0; input < ports; ++input) {
    successor[input] = green_owner[red[input]];
  }
  std::fill_n(leader_of, ports, kNoPort);

  std::size_t count = 0;
  std::uint64_t iterations_run = 0;
  std::uint64_t moves = 0;
  for (Port leader = 0, unvisited = ports; unvisited > 0; ++leader) {
    if (leader_of[leader] != kNoPort) {
      continue;
    }
    Weight surplus = 0;
    Port length = 0;
    Port input = leader;
    do {
      leader_of[input] = leader;
      surplus += red_weight[input] - green_weight[input];
      ++length;
      input = successor[input];
    } while (input != leader);
    unvisited -= length;

    const Colour heavier = heavier_colour(surplus);
    Cycle& cycle = cycles_[count++];
    cycle = {leader, length, halting_[length], 0, true, heavier, heavier};
    if (cycle.iterations == 0) {
      const Verdict verdict =
          rule_({settings_, slot, leader, length, surplus, successor_, red_weight, green_weight});
      cycle.is_ouroboros = false;
      cycle.iterations = static_cast<std::uint8_t>(levels + 1);
      cycle.colour = verdict.colour;
      cycle.search_moves =
          static_cast<std::uint8_t>(verdict.is_searched ? search_moves(length, levels) : 0);
    }
    red_mask[leader] = cycle.colour == Colour::kRed ? ~0U : 0U;
    iterations_run += std::uint64_t{length} * cycle.iterations;
    moves += cycle.search_moves;
  }

  take_red(red.data(), leader_of, red_mask, ports, matching.data());
  outcome.cycles = {cycles_.data(), count};
  outcome.discovery_messages = 2 * iterations_run;
  outcome.search_messages = moves;
}

}  // namespace serenade::direct
