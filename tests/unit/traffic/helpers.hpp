// Shorthands shared by the traffic tests.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <string>
#include <vector>

#include "serenade/error.hpp"
#include "traffic/source.hpp"

namespace serenade::traffic {

using ::testing::HasSubstr;

/// Slot, input and output.
using Row = std::array<Slot, 3>;

struct Played {
  std::vector<Row> rows;
  Slot slots = 0;

  bool operator==(const Played&) const = default;
};

/// Up to `slots` slots, counted from where the source stands, and checked for order and range.
inline Played play(Source& source, Slot slots, Slot batch_size = 64) {
  Played played;
  ArrivalBatch batch;
  while (played.slots < slots) {
    const Slot asked = std::min(batch_size, slots - played.slots);
    source.next(asked, batch);
    for (std::size_t index = 0; index < batch.slots(); ++index, ++played.slots) {
      Port lowest = 0;
      for (const Arrival cell : batch[index]) {
        if (cell.input < lowest || std::max(cell.input, cell.output) >= source.ports()) {
          ADD_FAILURE() << "a cell is out of order or range in slot " << played.slots;
        }
        lowest = cell.input + 1U;
        played.rows.push_back({played.slots, cell.input, cell.output});
      }
    }
    if (batch.slots() < asked) {
      break;
    }
  }
  return played;
}

inline Played play(const Spec& spec, Slot slots = 100'000, Slot batch_size = 64) {
  return play(*open_source(spec), slots, batch_size);
}

/// The message of the usage Error that `action` must throw.
template <typename Action>
std::string usage_message(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    EXPECT_EQ(error.code(), ExitCode::kUsage);
    return error.what();
  }
  return "(accepted)";
}

inline std::string refusal(const Spec& spec) {
  return usage_message([&] { open_source(spec); });
}

}  // namespace serenade::traffic
