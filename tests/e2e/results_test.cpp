// What a run writes: the summary, the tables, the recordings and the timeline.
#include <gmock/gmock.h>

#include <algorithm>

#include "support/summary.hpp"

namespace serenade::testing {
namespace {

using ::testing::HasSubstr;

/// Of one column, or of the products of two.
std::uint64_t column_sum(const std::string& path, std::size_t column,
                         std::optional<std::size_t> times = {}) {
  std::string table = read_file(path);
  std::replace(table.begin(), table.end(), ',', ' ');
  std::istringstream lines(table.substr(table.find('\n') + 1));
  std::uint64_t sum = 0;
  for (std::string line; std::getline(lines, line);) {
    const Arguments row = words(line);
    sum += std::stoull(row.at(column)) * (times ? std::stoull(row.at(*times)) : 1);
  }
  return sum;
}

TEST(Tables, AddUpToTheSummary) {
  const Scratch scratch;
  const Summary run = run_serenade(3, words("--ports 13 --slots 1000 --out ."), scratch.path());
  EXPECT_EQ(Summary(read_file(scratch.path("summary.json"))).protocol_results(),
            run.protocol_results());
  const std::uint64_t departed = run.count("cells.departed");
  EXPECT_EQ(run.count("cells.arrived"), departed + run.count("cells.queued"));
  EXPECT_EQ(column_sum(scratch.path("delay.csv"), 2), departed);
  EXPECT_NEAR(static_cast<double>(column_sum(scratch.path("delay.csv"), 0, 2)),
              run.number("delay.mean") * run.number("cells.departed"), 1e-6);
  EXPECT_EQ(column_sum(scratch.path("backlog.csv"), 4), departed);
  EXPECT_EQ(column_sum(scratch.path("messages.csv"), 2), run.count("protocol.bits"));
  EXPECT_EQ(column_sum(scratch.path("cycles.csv"), 0, 1), 13'000);
  EXPECT_EQ(2 * column_sum(scratch.path("iterations.csv"), 0, 2),
            run.count("messages.discovery.count"));
  EXPECT_EQ(column_sum(scratch.path("search.csv"), 0, 1), run.count("messages.search.count"));
  EXPECT_EQ(column_sum(scratch.path("non_ouroboros.csv"), 0, 1), run.count("cycles.non_ouroboros"));
  EXPECT_EQ(column_sum(scratch.path("ranks.csv"), 4), run.count("mpi.bytes"));
}

TEST(Accounting, EachPhaseSendsWhatTheProtocolSays) {
  const Summary run = run_serenade(1, words("--ports 13 --slots 1000 --load 0.9"));
  const auto sent = [&run](const std::string& phase) {
    return run.count("messages." + phase + ".count");
  };
  EXPECT_EQ(sent("propose"), run.count("cells.arrived"));
  EXPECT_EQ(sent("reply"), run.count("cells.arrived"));
  EXPECT_EQ(sent("rank"), 4 * 12 * 1000);
  EXPECT_EQ(sent("broker") % 3, 0);
  EXPECT_EQ(sent("announce"), 2 * 13 * 1000);
  EXPECT_EQ(sent("report"), run.count("cycles.non_ouroboros"));
  EXPECT_EQ(sent("broadcast"), 13 * sent("report"));  // 13 ports hold one such cycle at most
  EXPECT_EQ(sent("cell"), 13 * 1000);
  EXPECT_EQ(run.count("controller.messages"), sent("report") + sent("broadcast"));
  EXPECT_EQ(run.count("messages.announce.bits"), sent("announce") * (4 + 15 + 1));
  EXPECT_EQ(run.count("protocol.overflows"), 0);

  const Summary relayed = run_serenade(1, words("--ports 13 --slots 1000 --load 0.9 --no-bypass"));
  EXPECT_EQ(relayed.text("digest"), run.text("digest"));
  EXPECT_EQ(relayed.count("messages.search.count"), 2 * sent("search"));
  EXPECT_EQ(relayed.count("messages.discovery.count"), 2 * sent("discovery") - sent("announce"));
  EXPECT_EQ(relayed.count("messages.cell.count"), sent("cell"));
}

TEST(Accounting, NarrowWeightsAreCountedButStayExact) {
  const Arguments options = words("--ports 13 --slots 500 --load 0.9");
  const Summary narrow = run_serenade(1, options + words("--weight-bits 4"));
  EXPECT_GT(narrow.count("messages.discovery.overflows"), 0);
  EXPECT_EQ(narrow.text("digest"), run_serenade(1, options).text("digest"));
  EXPECT_EQ(narrow.json("messages"),
            run_serenade(2, options + words("--weight-bits 4")).json("messages"));
}

// One process looks at a round's weights only if its longest queue allows an overflow.
TEST(Accounting, OneProcessFindsEveryOverflowAtEachWidth) {
  for (const char* bits : {"2", "4", "5", "6"}) {
    const Arguments options =
        words("--ports 13 --slots 1500 --load 0.98 --weight-bits") + words(bits);
    const Summary alone = run_serenade(1, options);
    EXPECT_GT(alone.count("protocol.overflows"), 0) << bits;
    EXPECT_EQ(alone.json("messages"), run_serenade(2, options).json("messages")) << bits;
  }
}

TEST(Recording, ReplaysToTheSameResults) {
  const Scratch scratch;
  const Summary run = run_serenade(
      1, words("--ports 9 --slots 700 --burst 5 --load 0.1 --trace-out cells.csv"), scratch.path());
  EXPECT_EQ(run_serenade(1, words("--trace cells.csv"), scratch.path()).protocol_results(),
            run.protocol_results());
}

TEST(Recording, ToStandardOutputMovesTheSummaryAside) {
  for (const std::string name : {"/dev/stdout", "-"}) {
    const Scratch scratch;
    const Outcome outcome = execute(
        serenade_on(1) + words("run --ports 2 --load 1e-9 --slots 2 --schedule-out " + name),
        scratch.path());
    EXPECT_EQ(outcome.out, "0,1\n0,1\n");
    EXPECT_THAT(outcome.err, HasSubstr("\nSwitch "));
  }
}

TEST(Timeline, HasEveryMessageOfItsSlotsOnAnyRankCount) {
  const Scratch scratch;
  const Arguments options = words("--ports 11 --warmup 40 --slots 8 --timeline-slots 40-47");
  const Summary run = run_serenade(1, options + words("--timeline one.json"), scratch.path());
  run_serenade(5, options + words("--timeline five.json"), scratch.path());
  const std::string timeline = read_file(scratch.path("one.json"));
  EXPECT_TRUE(timeline == read_file(scratch.path("five.json")));
  EXPECT_EQ(Summary(timeline).count("otherData.format_version"), 1);
  for (const std::string mark : {R"("cat":"send")", R"("cat":"receive")", R"("ph":"s")"}) {
    EXPECT_EQ(count_of(mark, timeline), run.count("protocol.messages"));
  }
}

TEST(Timeline, OfVersion1IsStillWrittenTheSame) {
  const Scratch scratch;
  run_serenade(1, words("--ports 2 --load 1 --slots 1 --timeline t.json"), scratch.path());
  EXPECT_EQ(read_file(scratch.path("t.json")), read_file(sample_file("timeline-v1.json")));
}

TEST(Notes, ComeOnceAndBeforeTheFirstSlot) {
  const Scratch scratch;
  scratch.write("late.csv", "1e12,0,1\n");
  const Process job(serenade_on(1) + words("run --trace late.csv"), scratch.path());
  job.wait_for_log("the first cell is in slot 1000000000000");

  const Outcome outcome = execute(
      serenade_on(1) + words("run --trace late.csv --slots 5 --load 0.9 --cell-bytes 64 --json"),
      scratch.path());
  for (const std::string note :
       {"the first cell", "--load is ignored", "--line-rate are ignored"}) {
    EXPECT_EQ(count_of(note, outcome.err), 1) << outcome.err;
  }
  EXPECT_EQ(Summary(outcome.out).json("config.load"), "null");
}

TEST(SummaryTable, IsOnStandardOutputAndTheLogNamesEachRole) {
  const Scratch scratch;
  const Outcome outcome =
      execute(serenade_on(6) + words("run --ports 4 --slots 100 --verbose"), scratch.path());
  EXPECT_THAT(outcome.out, HasSubstr("100 slots, 0 mismatches"));
  EXPECT_THAT(outcome.out, HasSubstr("; a clocked switch must allow "));
  EXPECT_THAT(outcome.out, HasSubstr("\nFramed "));
  EXPECT_THAT(outcome.out, HasSubstr("Results     results/runs/"));
  for (const std::string role : {"[driver]", "[controller]", "[line card 3]"}) {
    EXPECT_THAT(outcome.err, HasSubstr(role));
  }
}

TEST(Summary, OfVersion1KeepsItsKeysAndItsDigest) {
  const Summary stored(read_file(sample_file("summary-v1.json")));
  const Summary run = run_serenade(1, words("--ports 23 --load 0.9 --warmup 100 --slots 1000"));
  EXPECT_THAT(run.keys(), ::testing::IsSupersetOf(stored.keys()));
  EXPECT_EQ(run.text("digest"), stored.text("digest"));
  EXPECT_EQ(run.json("messages.discovery"), stored.json("messages.discovery"));
}

}  // namespace
}  // namespace serenade::testing
