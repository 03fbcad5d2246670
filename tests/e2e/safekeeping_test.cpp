// No run destroys what another has stored, nor its own input.
#include <csignal>

#include "support/run_folder.hpp"

namespace serenade::testing {
namespace {

/// Exits with 1 after 256 slots, and leaves incomplete results and a checkpoint before them.
constexpr const char* kOverloaded = "--load 1 --slots 2000 --max-queued 100 ";

TEST(Safekeeping, ASecondRunIsKeptOutOfAFolderInUse) {
  const RunFolder folder;
  Process first = folder.start(serenade_on(1), "--slots 1e12 --label first");
  first.wait_for_log("serenade on 16 ports");
  EXPECT_TRUE(fails_with(folder.run(serenade_on(1), "--slots 10"), 1, "another run is writing"));
  first.signal(SIGUSR1);
  EXPECT_EQ(first.wait().code, 0);
  EXPECT_EQ(folder.summary().text("config.label"), "first");
}

TEST(Safekeeping, ACheckpointThatSigusr1WouldReplaceStopsTheStart) {
  const RunFolder folder;
  std::filesystem::create_directory(folder.path("out"));
  folder.write("out/checkpoint", "a day's work");
  EXPECT_TRUE(fails_with(folder.run(serenade_on(1), "--slots 10"), 2, "checkpoint already exists"));
  EXPECT_EQ(folder.run(serenade_on(1), "--slots 10 --overwrite").code, 0);
}

TEST(Safekeeping, ResumingReplacesOnlyTheSameRunsIncompleteResults) {
  const RunFolder folder;
  ASSERT_EQ(folder.run(serenade_on(1), kOverloaded + std::string("--checkpoint ck")).code, 1);
  ASSERT_EQ(folder.run(serenade_on(1), kOverloaded + std::string("--seed 2 --out other")).code, 1);
  const std::string resume = "--resume ck --max-queued 1e6";
  EXPECT_TRUE(fails_with(folder.run(serenade_on(1), resume + " --out other"), 2, "holds results"));
  EXPECT_EQ(folder.run(serenade_on(1), resume).code, 0);
  EXPECT_EQ(folder.summary().text("status"), "complete");
}

TEST(Safekeeping, ATimelineStillAheadOutlastsABreak) {
  const RunFolder folder;
  const std::string timeline = " --timeline-slots 1500 --timeline ";
  const Outcome cut = folder.run(serenade_on(1), kOverloaded + timeline + "t.json --checkpoint ck");
  EXPECT_EQ(count_of("ended before the slots of --timeline", cut.err), 1);
  EXPECT_FALSE(folder.has("t.json"));
  ASSERT_EQ(folder.run(serenade_on(1), "--resume ck --max-queued 1e6").code, 0);
  run_serenade(1, words("--load 1 --slots 2000" + timeline + "whole.json"), folder.path());
  EXPECT_TRUE(read_file(folder.path("t.json")) == read_file(folder.path("whole.json")));
  EXPECT_EQ(folder.run(serenade_on(1), "--resume ck --out again").code, 0);
}

TEST(Safekeeping, ATraceOnStandardInputIsNotRecordedOver) {
  const RunFolder folder;
  folder.write("cells.csv", "0,0,1\n");
  const Arguments redirected{"sh", "-c", R"(exec "$0" "$@" <cells.csv)", SERENADE_COMMAND};
  EXPECT_TRUE(fails_with(folder.run(redirected, "--trace - --trace-out cells.csv"), 2,
                         "are the same file, cells.csv"));
  EXPECT_EQ(read_file(folder.path("cells.csv")), "0,0,1\n");
}

TEST(Safekeeping, StandardOutputTakesOneFile) {
  const RunFolder folder;
  for (const std::string other : {"--json", "--trace-out -"}) {
    EXPECT_TRUE(fails_with(folder.run(serenade_on(1), "--schedule-out - " + other), 2,
                           "would both write to standard output"));
  }
}

}  // namespace
}  // namespace serenade::testing
