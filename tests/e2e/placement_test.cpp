// The rank count and the engine never change a result, and MPI's own count agrees with ours.
#include <algorithm>

#include "support/summary.hpp"

namespace serenade::testing {
namespace {

class EveryPlacement : public ::testing::TestWithParam<std::string> {};

TEST_P(EveryPlacement, GivesTheResultsOfTheDirectEngine) {
  // The share and the bound make the stabilised schedulers take each of their paths.
  const Arguments options = words(
      "--ports 21 --load 0.9 --warmup 30 --slots 120 --seed 7 --exact-share 0.3 --queue-bound 4 "
      "--scheduler " +
      GetParam());
  const Summary alone = run_serenade(1, options);
  EXPECT_EQ(alone.switch_results(),
            run_serenade(1, options + words("--engine direct")).switch_results());
  for (const int ranks : {2, 5, 23, 44}) {
    const Summary run = run_serenade(ranks, options);
    EXPECT_EQ(run.protocol_results(), alone.protocol_results()) << ranks << " ranks";
    EXPECT_EQ(run.count("verify.slots"), 150);
  }
}

INSTANTIATE_TEST_SUITE_P(Schedulers, EveryPlacement,
                         ::testing::Values("serenade", "o-serenade", "c-serenade", "sc-serenade",
                                           "so-serenade", "qps-serenade", "qps-o-serenade",
                                           "serena", "qps-serena", "islip", "ilqf",
                                           "serenade --no-bypass"),
                         [](auto named) {
                           std::string name = named.param;
                           std::erase(name, ' ');
                           std::replace(name.begin(), name.end(), '-', '_');
                           return name;
                         });

TEST(Placements, OfTheSmallestSwitchAgree) {
  const Arguments options = words("--ports 2 --load 0.9 --slots 300");
  const Summary alone = run_serenade(1, options);
  for (const int ranks : {2, 3, 4, 6}) {
    EXPECT_EQ(run_serenade(ranks, options).protocol_results(), alone.protocol_results());
  }
}

TEST(Placements, OfTheLargestSwitchAgree) {
  for (const std::string scheduler : {"serenade", "qps-o-serenade", "islip"}) {
    const Arguments options = words("--ports 65536 --slots 4 --scheduler " + scheduler);
    EXPECT_EQ(run_serenade(2, options).protocol_results(),
              run_serenade(1, options).protocol_results());
  }
}

TEST(Emulation, IsExact) {
  for (const std::string starter : {"", "qps-"}) {
    const Arguments options = words("--ports 100 --load 0.9 --slots 2000 --scheduler");
    const Summary central = run_serenade(1, options + Arguments{starter + "serena"});
    const Summary distributed = run_serenade(1, options + Arguments{starter + "serenade"});
    const Summary gambling = run_serenade(1, options + Arguments{starter + "o-serenade"});
    EXPECT_EQ(distributed.text("digest"), central.text("digest"));
    EXPECT_EQ(distributed.json("delay"), central.json("delay"));
    EXPECT_NE(gambling.text("digest"), central.text("digest"));
  }
}

class Monitor : public ::testing::TestWithParam<int> {};

TEST_P(Monitor, OfOpenMpiCountsTheSameMessagesAndBytes) {
  const Scratch scratch;
  const Outcome outcome = execute(
      mpirun(GetParam()) +
          words("--mca pml_monitoring_enable 2 --mca pml_monitoring_enable_output 3 "
                "--mca pml_monitoring_filename") +
          Arguments{scratch.path("sends"), SERENADE_COMMAND} +
          words("run --json --ports 11 --load 0.9 --warmup 50 --slots 300 --checkpoint saved"),
      scratch.path());
  ASSERT_EQ(outcome.code, 0) << outcome.err;
  std::uint64_t bytes = 0;
  std::uint64_t messages = 0;
  for (int rank = 0; rank < GetParam(); ++rank) {
    std::istringstream lines(read_file(scratch.path("sends." + std::to_string(rank) + ".prof")));
    for (std::string line; std::getline(lines, line);) {
      // E source destination B bytes M msgs sent
      if (const Arguments row = words(line); !row.empty() && row[0] == "E") {
        bytes += std::stoull(row.at(3));
        messages += std::stoull(row.at(5));
      }
    }
  }
  const Summary run(outcome.out);
  EXPECT_GT(messages, 0);
  EXPECT_EQ(run.count("mpi.messages"), messages);
  EXPECT_EQ(run.count("mpi.bytes"), bytes);
  EXPECT_EQ(
      run.count("mpi.protocol.bytes") + run.count("mpi.sync.bytes") + run.count("mpi.driver.bytes"),
      bytes);
}

INSTANTIATE_TEST_SUITE_P(Ranks, Monitor, ::testing::Values(2, 3, 5, 13, 24),
                         ::testing::PrintToStringParamName());

}  // namespace
}  // namespace serenade::testing
