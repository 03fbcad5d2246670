#include "schedulers/serena/direct/registers/in_registers.hpp"

#include <gtest/gtest.h>

#include "core/random.hpp"
#include "direct/engine.hpp"
#include "emulator/verifier.hpp"

namespace serenade::direct {
namespace {

void expect_the_plain_decisions(const Settings& settings, Starter* starter, MergeRule* rule) {
  const auto engine_with = [&](Vectors vectors) {
    return Engine(settings, make_serena(settings, starter, rule, Reach::kNonOuroboros, vectors), 0,
                  SwitchState(settings.ports));
  };
  Engine tuned = engine_with(Vectors::kAvx512);
  Engine plain = engine_with(Vectors::kScalar);
  RandomSequence random(settings.ports);
  for (Slot slot = 0; slot < 120; ++slot) {
    // From no arrival to one at each input, and for one output or for all.
    const std::uint64_t quarters = random.next_below(5);
    const Port outputs = slot % 3 == 0 ? 1 : settings.ports;
    std::vector<Arrival> cells;
    for (Port input = 0; input < settings.ports; ++input) {
      if (random.next_below(4) < quarters) {
        cells.push_back({shorten(input),
                         static_cast<ShortPort>(settings.ports - 1 - random.next_below(outputs))});
      }
    }
    ASSERT_NO_THROW(
        emulator::compare_outcomes(slot, tuned.step(slot, cells), plain.step(slot, cells)))
        << settings.ports << " ports";
  }
}

TEST(InRegisters, DecidesAsThePlainVersionDoes) {
  if (!InRegisters::can_run(2, vectors_in_use)) {
    GTEST_SKIP() << "needs AVX-512 with VBMI2";
  }
  for (const Port ports : {2, 3, 15, 16, 17, 63, 64, 65, 127, 128, 129, 200, 255, 256}) {
    expect_the_plain_decisions({.ports = ports}, arrival_starter, exact_rule);
    expect_the_plain_decisions({.ports = ports}, qps_starter, exact_rule);
    expect_the_plain_decisions({.ports = ports, .ties = Ties::kLowest}, arrival_starter, nullptr);
    expect_the_plain_decisions({.ports = ports, .buffer = 3}, arrival_starter, exact_rule);
    expect_the_plain_decisions({.ports = ports, .decision_slots = 3}, arrival_starter, exact_rule);
  }
}

}  // namespace
}  // namespace serenade::direct
