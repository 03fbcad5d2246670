#include "switch/inputs.hpp"

#include <gtest/gtest.h>

#include <memory>

#include "core/random.hpp"
#include "core/tuning/lanes.hpp"

namespace serenade {
namespace {

void expect_kept_lengths_to_be_true(const Settings& settings) {
  constexpr PortRange kOwn{2, 7};
  RandomSequence random(settings.buffer + settings.decision_slots);
  auto inputs = std::make_unique<Inputs>(settings, kOwn);
  for (Slot slot = 0; slot < 600; ++slot) {
    if (slot % 50 == 7) {
      SwitchState state(settings.ports);
      inputs->save(state);
      inputs = std::make_unique<Inputs>(settings, kOwn);
      inputs->restore(state);
    }
    std::vector<Arrival> cells;
    for (Port input = kOwn.first; input < kOwn.end; ++input) {
      if (random.next_below(2) == 0) {
        cells.push_back({shorten(input), static_cast<ShortPort>(random.next_below(3))});
      }
    }
    inputs->admit(slot, cells);
    if (inputs->is_deciding()) {
      inputs->weigh_previous_matching();
      for (Port place = 0; place < kOwn.size(); ++place) {
        Port& output = inputs->matching[place];
        ASSERT_EQ(inputs->matched_lengths[place],
                  output == kNoPort ? 0 : inputs->queues.length(kOwn.first + place, output));
        output = static_cast<Port>(random.next_below(4)) - 1;
      }
    }
    inputs->follow(false);
    std::vector<Edge> edges(kOwn.size() + kLanes);
    std::vector<Slot> delays(edges.size());
    inputs->take_heads(slot, edges.data(), delays.data());
    inputs->queues.settle();
  }
}

TEST(Inputs, KeepTheLengthsOfThePreviousMatchingThroughArrivalsDeparturesAndResumes) {
  expect_kept_lengths_to_be_true({.ports = 8});
  expect_kept_lengths_to_be_true({.ports = 8, .buffer = 2});
  expect_kept_lengths_to_be_true({.ports = 8, .decision_slots = 3});
}

}  // namespace
}  // namespace serenade
