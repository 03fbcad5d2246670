#include "switch/queues/queue_bank.hpp"

#include <gtest/gtest.h>

#include <deque>
#include <map>

#include "core/random.hpp"

namespace serenade {
namespace {

using Model = std::map<Port, std::deque<Slot>>;

void expect_same_queues(QueueBank& bank, Port input, const Model& model) {
  Length cells = 0;
  std::size_t non_empty = 0;
  std::pair<Slot, Port> oldest{kIdle, kNoPort};
  for (const auto& [output, queue] : model) {
    ASSERT_EQ(bank.length(input, output), queue.size());
    oldest = queue.empty() ? oldest : std::min(oldest, {queue.front(), output});
    non_empty += queue.empty() ? 0 : 1;
    for (std::size_t cell = 0; cell < queue.size(); ++cell) {
      ASSERT_EQ(bank.output_of_cell(input, cells++), output);
    }
  }
  EXPECT_EQ(bank.backlog(input), cells);
  EXPECT_EQ(bank.oldest(input), oldest.second);
  EXPECT_EQ(bank.non_empty(input).size(), non_empty);
}

/// 20 inputs of a small switch make a table, and of the largest one, maps.
class Bank : public ::testing::TestWithParam<Port> {
 protected:
  static constexpr PortRange kInputs{3, 23};
};

TEST_P(Bank, BehavesLikeADequePerQueuePastSlot2To32) {
  const Port ports = GetParam();
  QueueBank bank(ports, kInputs);
  ASSERT_EQ(bank.is_mapped(), ports == kMaxPorts);
  std::map<Port, Model> models;
  RandomSequence random(ports);
  std::uint64_t queued = 0;
  const Slot first = (Slot{1} << 32) - 5000;
  for (Slot slot = first; slot < first + 30'000; ++slot) {
    const auto input = static_cast<Port>(kInputs.first + random.next_below(kInputs.size()));
    const auto output = static_cast<Port>(mix(random.next_below(12)) % ports);
    std::deque<Slot>& queue = models[input][output];
    if (random.next_below(100) < 52) {
      queue.push_back(slot);
      ++queued;
      ASSERT_EQ(bank.push(input, output, slot), queue.size());
    } else if (queue.empty()) {
      ASSERT_EQ(bank.pop(input, output), kIdle);
    } else {
      ASSERT_EQ(bank.pop(input, output), queue.front());
      queue.pop_front();
      --queued;
    }
    ASSERT_EQ(bank.queued(), queued);
    // The indices are built from the cells at hand in the first of these, and kept from then on.
    if (slot > first + 10'000 && slot % 16 == 0) {
      expect_same_queues(bank, input, models[input]);
    }
  }
  for (auto& [input, model] : models) {
    expect_same_queues(bank, input, model);
    // A bank of two inputs is a table whatever N is.
    QueueBank copy(ports, {input, input + 2});
    copy.restore(input, bank.save(input));
    expect_same_queues(copy, input, model);
    for (const auto& [output, queue] : model) {
      for (const Slot arrival : queue) {
        ASSERT_EQ(copy.pop(input, output), arrival);
      }
    }
  }
}

TEST_P(Bank, ManyAtOnceEqualsOneByOne) {
  const Port ports = GetParam();
  QueueBank batched(ports, kInputs);
  QueueBank single(ports, kInputs);
  RandomSequence random(ports);
  // By slot, since the last time that they were settled.
  std::deque<std::vector<Slot>> delays;
  std::deque<std::vector<Slot>> expected_delays;
  // The jumps leave cells in the queues that are older than a stamp can say.
  for (Slot step = 0; step < 500; ++step) {
    const Slot slot = step + (step / 200) * (Slot{3} << 31);
    std::vector<Arrival> cells;
    std::vector<Length> expected;
    std::vector<Port> outputs;
    for (Port input = kInputs.first; input < kInputs.end; ++input) {
      outputs.push_back(static_cast<Port>(random.next_below(5)));
      if (random.next_below(4) != 0) {
        cells.push_back({shorten(input), static_cast<ShortPort>(random.next_below(5))});
        expected.push_back(single.push(input, cells.back().output, slot));
      }
    }
    std::vector<Length> lengths(cells.size() + kLanes);
    batched.push_all(cells, slot, lengths.data());
    lengths.resize(cells.size());
    ASSERT_EQ(lengths, expected);
    std::ranges::fill(lengths, 0);
    batched.lengths_at(cells, lengths.data());
    ASSERT_EQ(lengths, expected);

    lengths.resize(outputs.size());
    batched.lengths_of(outputs, lengths.data());
    std::vector<Edge> edges;
    std::vector<Slot>& waits = expected_delays.emplace_back();
    for (Port place = 0; place < outputs.size(); ++place) {
      ASSERT_EQ(lengths[place], single.length(kInputs.first + place, outputs[place]));
      if (lengths[place] != 0) {
        edges.push_back({shorten(kInputs.first + place), shorten(outputs[place])});
        waits.push_back(slot - single.pop(kInputs.first + place, outputs[place]));
      }
    }
    batched.pop_all(edges, slot, delays.emplace_back(edges.size() + kLanes).data());
    if (random.next_below(20) == 0) {
      ASSERT_EQ(batched.arrivals(kInputs.first, 1), single.arrivals(kInputs.first, 1));
    }
    if (random.next_below(8) == 0 || step == 499) {
      batched.settle();
      for (std::vector<Slot>& some : delays) {
        some.resize(some.size() - kLanes);
      }
      ASSERT_EQ(delays, expected_delays);
      delays.clear();
      expected_delays.clear();
    }
    ASSERT_EQ(batched.backlog(kInputs.first), single.backlog(kInputs.first));
  }
  EXPECT_EQ(batched.queued(), single.queued());
}

INSTANTIATE_TEST_SUITE_P(TableAndMaps, Bank, ::testing::Values(23, kMaxPorts));

}  // namespace
}  // namespace serenade
