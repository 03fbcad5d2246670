#include <gtest/gtest.h>

#include <algorithm>

#include "core/random.hpp"
#include "stats/run_statistics.hpp"

namespace serenade::stats {
namespace {

TEST(DelayHistogram, PercentilesAreExactForShortDelaysAndCloseForLongOnes) {
  for (const Slot longest : {Slot{65'536}, Slot{1} << 40}) {
    RandomSequence random(longest);
    std::vector<Slot> delays(1000);
    double sum = 0;
    for (Slot& delay : delays) {
      delay = random.next_below(longest);
      sum += static_cast<double>(delay);
    }
    DelayHistogram histogram;
    histogram.add(delays);
    std::sort(delays.begin(), delays.end());
    EXPECT_DOUBLE_EQ(histogram.mean(), sum / 1000);
    EXPECT_EQ(histogram.max(), delays.back());
    for (const unsigned percent : {50, 95, 99}) {
      const Slot exact = delays[percent * 10 - 1];
      EXPECT_GE(histogram.percentile(percent), exact);
      EXPECT_LE(histogram.percentile(percent), exact < 65'536 ? exact : exact + exact / 1024);
    }
  }
}

TEST(TimeSeries, TheIntervalCoversTheTrueMeanInAbout95PercentOfRuns) {
  int covered = 0;
  for (std::uint64_t run = 0; run < 1000; ++run) {
    RandomSequence random(3, run);
    TimeSeries series;
    for (int slot = 0; slot < 700; ++slot) {
      series.add_slot({random.next_below(101), 0, 1, 1, 1, 0});
    }
    const double mean = static_cast<double>(series.total().delay_sum) / 700;
    covered += std::abs(mean - 50) <= *series.delay_ci95() ? 1 : 0;
  }
  EXPECT_NEAR(covered, 950, 21);
}

TEST(TimeSeries, SeesAGrowingBacklogThroughNoiseInBoundedMemory) {
  for (const bool grows : {false, true}) {
    RandomSequence random(4);
    TimeSeries series;
    for (std::uint64_t slot = 0; slot < 100'000; ++slot) {
      const std::uint64_t backlog = 1000 + random.next_below(1000) + (grows ? slot / 200 : 0);
      series.add_slot({0, backlog, 1, 1, 1, backlog});
    }
    EXPECT_EQ(series.backlog_grows(), grows);
    EXPECT_EQ(series.total().slots, 100'000);
    EXPECT_LE(series.windows().size(), 512);
  }
}

TEST(TimeSeries, SeesGrowthThatIsSmallOnlyBesideAHugeBacklog) {
  TimeSeries series;
  for (std::uint64_t slot = 0; slot < 20'000; ++slot) {
    const std::uint64_t backlog = 2'000'000 + 5 * slot;
    series.add_slot({0, backlog, 1, 150, 145, backlog});
  }
  EXPECT_TRUE(series.backlog_grows());
}

TEST(TimeSeries, TakesASmallSwingInAShortRunForSteady) {
  TimeSeries series;
  for (std::uint64_t slot = 0; slot < 1000; ++slot) {
    const std::uint64_t backlog = 800 + slot / 20;
    series.add_slot({0, backlog, 1, 14, 14, backlog});
  }
  EXPECT_FALSE(series.backlog_grows());
}

TEST(RunStatistics, WarmUpCountsForTheDigestAndTheCellsButNotTheDelays) {
  const std::vector<Port> straight{0, 1};
  const std::vector<Port> crossed{1, 0};
  const std::vector<Slot> delays{7, 9};
  RunStatistics statistics(2);
  RunStatistics reordered(2);
  statistics.record({.matching = straight, .delays = delays, .queued = 1}, 3, false);
  statistics.record({.matching = crossed, .delays = {delays.data(), 1}}, 0, true);
  reordered.record({.matching = crossed}, 0, false);
  reordered.record({.matching = straight}, 0, true);
  EXPECT_NE(statistics.digest, reordered.digest);
  EXPECT_EQ(statistics.departed, 3);
  EXPECT_EQ(statistics.measured_slots, 1);
  EXPECT_EQ(statistics.delays.mean(), 7);
}

}  // namespace
}  // namespace serenade::stats
