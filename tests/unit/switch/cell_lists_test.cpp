#include "switch/queues/cell_lists.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <deque>
#include <map>

#include "core/random.hpp"

namespace serenade {
namespace {

void expect_lists_to_act_as_deques(std::size_t queues) {
  constexpr CellLists::Index kUsed = 40;
  RandomSequence random(queues);
  CellLists lists(queues);
  std::map<CellLists::Index, std::deque<Stamp>> plain;
  for (Stamp slot = 0; slot < 2000;) {
    // Some slots' delays follow those before, and some are apart.
    std::vector<Slot> delays(60 * (kUsed + kLanes));
    std::map<std::size_t, Slot> expected;
    std::size_t end = 0;
    for (std::uint64_t left = random.next_below(60); left > 0; --left, ++slot) {
      // The queues fill for a time, and then drain.
      const std::uint64_t coming = slot % 400 < 200 ? 3 : 1;
      std::vector<CellLists::Index> pushed;
      std::vector<CellLists::Index> popped;
      end += random.next_below(3) == 0 ? kLanes : 0;
      Slot* const room = &delays[end];
      for (CellLists::Index used = 0; used < kUsed; ++used) {
        const auto queue = static_cast<CellLists::Index>(queues - 1 - used * (queues / kUsed));
        if (random.next_below(4) < coming) {
          pushed.push_back(queue);
          plain[queue].push_back(slot);
        }
        if (!plain[queue].empty() && random.next_below(2) == 0) {
          popped.push_back(queue);
          expected[end++] = slot - plain[queue].front();
          plain[queue].pop_front();
        }
      }
      std::ranges::copy(pushed, lists.note_arrivals(pushed.size(), slot));
      std::ranges::copy(popped, lists.note_departures(popped.size(), slot, room));
    }
    lists.settle();
    for (const auto& [place, delay] : expected) {
      ASSERT_EQ(delays[place], delay) << "before slot " << slot;
    }
  }
}

TEST(CellLists, SettleManySlotsAtOnceAsADequeForEachQueueWould) {
  expect_lists_to_act_as_deques(40);
  // These are fetched ahead.
  expect_lists_to_act_as_deques(20'000);
}

}  // namespace
}  // namespace serenade
