// A resumed run gives the results of an unbroken one.
#include "support/named_pipe.hpp"
#include "support/run_folder.hpp"

namespace serenade::testing {
namespace {

constexpr const char* kRecorded = " --schedule-out schedule.csv --trace-out trace.csv";
constexpr const char* kCheckpointed = " --checkpoint ck --checkpoint-every 30";
constexpr const char* kBusySwitch = "--ports 11 --load 0.95 --warmup 40 --slots 200";

/// Checkpoints grow over the first slots, so this "disk" is full after about 150 of them.
Arguments on_a_small_disk() {
  return words("prlimit --fsize=12000") + serenade_on(1);
}

void break_halfway(const RunFolder& folder, const std::string& options) {
  ASSERT_TRUE(
      fails_with(folder.run(on_a_small_disk(), options + kCheckpointed), 1, "cannot write"));
}

void expect_same_after_resuming(const RunFolder& folder, const std::string& options, int ranks) {
  const std::uint64_t slot = resumed_slot(folder.resume(ranks));
  EXPECT_GT(slot, 0);
  EXPECT_LT(slot, folder.summary().count("slots.total"));
  EXPECT_EQ(folder.summary().json("complete"), "true");
  EXPECT_EQ(folder.results(), unbroken_results(options));
}

void expect_resumable(const std::string& options, int ranks) {
  SCOPED_TRACE(options + ", resumed on " + std::to_string(ranks));
  const RunFolder folder;
  break_halfway(folder, options);
  expect_same_after_resuming(folder, options, ranks);
}

TEST(Resume, EverySchedulerWithMessages) {
  int turn = 0;
  for (const std::string& name :
       words("serenade o-serenade c-serenade sc-serenade so-serenade qps-serenade qps-o-serenade "
             "serena qps-serena islip ilqf")) {
    const std::string options =
        kBusySwitch + (" --exact-share 0.2 --queue-bound 3 --scheduler " + name);
    expect_resumable(options, 1);
    expect_resumable(options, 2 + turn++ % 4);
  }
}

TEST(Resume, EverySchedulerWithTheDirectEngine) {
  for (const std::string& name :
       words("serenade o-serenade c-serenade sc-serenade so-serenade qps-serenade qps-o-serenade "
             "serena qps-serena islip ilqf mwm")) {
    expect_resumable(kBusySwitch + (" --engine direct --scheduler " + name), 1);
  }
  expect_resumable(kBusySwitch + std::string(" --engine direct"), 3);
}

TEST(Resume, OnARankPerLineCardAndPerPort) {
  expect_resumable(kBusySwitch, 13);
  expect_resumable(kBusySwitch + std::string(" --no-bypass"), 24);
}

TEST(Resume, WhatManyRanksSaved) {
  for (const auto& [scheduler, ranks] :
       {std::pair{"islip", 8}, {"qps-serenade", 5}, {"serena", 4}, {"serenade", 2}}) {
    SCOPED_TRACE(scheduler);
    const RunFolder folder;
    const std::string options =
        "--ports 3 --load 1 --slots 400 --scheduler " + std::string(scheduler);
    ASSERT_TRUE(fails_with(
        folder.run(serenade_without_grace(ranks), options + kCheckpointed + " --max-queued 1"), 1,
        "stopped after 256 slots"));
    EXPECT_EQ(resumed_slot(folder.run(serenade_on(1), "--resume ck --max-queued 1e6")), 240);
    EXPECT_EQ(folder.results(), unbroken_results(options));
  }
}

TEST(Resume, EveryKindOfTraffic) {
  const Scratch inputs;
  const std::string series = inputs.write(
      "series.txt", "0 1 2 3 0 1 1 1 0\n0 5 0 0 0 5 5 0 0\n1 1 1 1 1 1 1 1 1\n0 0 9 2 0 0 0 4 0\n");
  const std::string coflows =
      inputs.write("coflows.txt", "4 2\n1 0 2 0 1 2 1:200 2:300\n2 900 2 2 3 1 1:150\n");
  for (const std::string& traffic :
       {kBusySwitch + std::string(" --burst 20 --traffic log-diagonal"),
        "--slots 240 --load 0.9 --matrix-format series --matrix " + series,
        "--slots 240 --burst 8 --matrix-format series --matrix " + series,
        "--trace " + inputs.write("cells.csv", busy_trace(0, 240)),
        "--slots 240 --trace " + inputs.write("short.csv", busy_trace(0, 50)),
        "--trace " + coflows}) {
    expect_resumable(traffic + kRecorded, 1);
    expect_resumable(traffic + " --engine direct", 1);
  }
}

TEST(Resume, InTheWarmUp) {
  expect_resumable("--ports 11 --load 0.95 --warmup 200 --slots 40" + std::string(kRecorded), 3);
}

TEST(Resume, APipeThatIsFedAgainFromItsStart) {
  const RunFolder folder;
  const std::string trace = folder.write("cells.csv", busy_trace(0, 240));
  const auto piped = [](const std::string& file) {
    return Arguments{"sh", "-c", "cat \"$0\" | \"$@\"", file};
  };
  ASSERT_TRUE(fails_with(folder.run(piped(trace) + on_a_small_disk(),
                                    "--ports 11 --trace -" + std::string(kCheckpointed)),
                         1, "cannot write"));
  const std::string rest = folder.write("rest.csv", busy_trace(100, 240));
  EXPECT_TRUE(fails_with(folder.run(piped(rest) + serenade_on(1), "--resume ck"), 2,
                         "fed again from its start"));
  EXPECT_GT(resumed_slot(folder.run(piped(trace) + serenade_on(3), "--resume ck")), 0);
  EXPECT_EQ(folder.results(), unbroken_results("--trace " + trace));
}

TEST(Resume, FromAnotherFolderAndWithAMovedInput) {
  const RunFolder folder;
  folder.write("cells.csv", busy_trace(0, 240));
  break_halfway(folder, "--trace cells.csv --schedule-out schedule.csv");
  const Scratch elsewhere;
  const std::string moved = elsewhere.path("moved.csv");
  std::filesystem::rename(folder.path("cells.csv"), moved);
  run_serenade(1, {"--resume", folder.path("ck"), "--trace", "moved.csv"}, elsewhere.path());
  EXPECT_EQ(folder.results(), unbroken_results("--schedule-out schedule.csv --trace " + moved));
}

TEST(Resume, ACompleteRunKeepsItsResults) {
  const RunFolder folder;
  const std::string options = kBusySwitch + std::string(kRecorded);
  ASSERT_EQ(folder.run(serenade_on(1), options + kCheckpointed).code, 0);
  const std::string summary = read_file(folder.path("out/summary.json"));
  EXPECT_EQ(run_serenade(1, words("--resume ck"), folder.path()).protocol_results(),
            folder.summary().protocol_results());
  EXPECT_EQ(read_file(folder.path("out/summary.json")), summary);
  EXPECT_EQ(folder.results(), unbroken_results(options));
}

TEST(Resume, RefusesWhatWouldChangeTheResultsAndLosesNothing) {
  const RunFolder folder;
  const std::string trace = folder.write("cells.csv", busy_trace(0, 240));
  const std::string options = "--schedule-out schedule.csv --trace " + trace;
  break_halfway(folder, options);
  const auto refuses = [&](const std::string& given, const std::string& cause) {
    EXPECT_TRUE(fails_with(folder.run(serenade_on(1), given), 2, cause));
  };
  refuses("--resume ck --seed 2", "--seed cannot change");
  refuses("--resume ck --trace-out trace.csv", "--trace-out cannot change");
  refuses("--resume ck --trace " + folder.write("other.csv", busy_trace(0, 241)), "has changed");
  refuses("--resume ck --schedule-out gone.csv", "cannot continue gone.csv");
  run_serenade(1, words("--ports 11 --slots 300 --schedule-out foreign.csv"), folder.path());
  refuses("--resume ck --schedule-out foreign.csv", "cannot continue foreign.csv");
  EXPECT_FALSE(folder.has("foreign.csv.partial"));
  EXPECT_TRUE(fails_with(execute(serenade_on(1) + words("run --checkpoint ck"), folder.path()), 2,
                         "ck already exists"));
  expect_same_after_resuming(folder, options, 1);
}

}  // namespace
}  // namespace serenade::testing
