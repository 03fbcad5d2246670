#include <gtest/gtest.h>

#include "core/random.hpp"
#include "direct/engine.hpp"
#include "emulator/verifier.hpp"
#include "schedulers/registry.hpp"

namespace serenade {
namespace {

void expect_batches_to_equal_single_slots(const scheduling::Definition& scheduler,
                                          const Settings& settings) {
  direct::Engine batched = scheduler.direct_engine(settings, SwitchState(settings.ports));
  direct::Engine single = scheduler.direct_engine(settings, SwitchState(settings.ports));
  RandomSequence random(settings.ports);
  ArrivalBatch batch;
  Slot first = 0;
  // The engine's room grows with the batches, and is then used again.
  for (const std::size_t slots : {1, 7, 600, 30}) {
    batch.clear();
    while (batch.slots() < slots) {
      Arrival* const cells = batch.open_slot(settings.ports);
      std::size_t count = 0;
      for (Port input = 0; input < settings.ports; ++input) {
        cells[count] = {shorten(input), static_cast<ShortPort>(random.next_below(settings.ports))};
        count += random.next_below(5) != 0 ? 1 : 0;
      }
      batch.close_slot(count);
    }
    for (std::size_t index = 0; index < slots; ++index) {
      ASSERT_NO_THROW(emulator::compare_outcomes(first + index, batched.step(first, batch, index),
                                                 single.step(first + index, batch[index])))
          << scheduler.name;
    }
    first += slots;
  }
  EXPECT_EQ(batched.state().queues, single.state().queues) << scheduler.name;
}

TEST(DirectEngine, GivesTheSameOutcomesWhenItRunsAhead) {
  for (const char* name : {"serenade", "qps-serena", "islip", "mwm", "fifo", "output-queued"}) {
    expect_batches_to_equal_single_slots(schedulers::named(name), {.ports = 33});
    expect_batches_to_equal_single_slots(schedulers::named(name), {.ports = 33, .buffer = 4});
  }
  expect_batches_to_equal_single_slots(schedulers::named("serenade"),
                                       {.ports = 33, .decision_slots = 3});
}

}  // namespace
}  // namespace serenade
