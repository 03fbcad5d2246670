// What the ranks beside the driver's need in order to start: the same build, and nothing else.
#include "support/named_pipe.hpp"
#include "support/run_folder.hpp"

namespace serenade::testing {
namespace {

TEST(Crew, NeedsNeitherFilesNorOptions) {
  const RunFolder driver;
  const Scratch elsewhere;
  const std::string trace = driver.write("cells.csv", busy_trace(0, 60));
  const Arguments others{":", "-np", "3", "--wdir", elsewhere.path(), SERENADE_COMMAND};
  const Outcome outcome = execute(
      mpirun(1) + Arguments{SERENADE_COMMAND} +
          words("run --trace cells.csv --out out --checkpoint ck --schedule-out schedule.csv") +
          others,
      driver.path());
  ASSERT_EQ(outcome.code, 0) << outcome.err;
  EXPECT_EQ(driver.summary().count("placement.ranks"), 4);
  EXPECT_EQ(driver.results(), unbroken_results("--schedule-out schedule.csv --trace " + trace));
  EXPECT_TRUE(std::filesystem::is_empty(elsewhere.path()));
}

TEST(Crew, RefusesToMixVersions) {
  const Scratch scratch;
  const Outcome outcome =
      execute(serenade_without_grace(2) + words("run : -np 2") + Arguments{SERENADE_OTHER_BUILD},
              scratch.path());
  EXPECT_TRUE(fails_with(outcome, 2, "rank 2 runs version 0.0.1 (source 0123456789abcdef), but"));
  EXPECT_TRUE(std::filesystem::is_empty(scratch.path()));
}

}  // namespace
}  // namespace serenade::testing
