// `serenade check` on the real code, and on the builds with a bug from tests/planted.
#include <gmock/gmock.h>

#include <csignal>

#include "support/process.hpp"

namespace serenade::testing {
namespace {

using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::Not;

Outcome check(int ranks, const std::string& options) {
  return execute(serenade_on(ranks) + words("check " + options));
}

TEST(Check, TheQuickPartPassesAndNamesEveryClaim) {
  const Outcome quick = check(1, "--quick");
  ASSERT_EQ(quick.code, 0) << quick.err;
  for (const std::string claim :
       {"exact emulation", "all-or-none halting", "ouroboros lengths", "leader election",
        "bound on discovery", "bound on the search", "the engines agree", "slots end cleanly"}) {
    EXPECT_THAT(quick.out, ContainsRegex(claim + "[^\n]* held for [1-9]"));
  }
  EXPECT_THAT(quick.out, ContainsRegex("random +1024 +2,000 "));
}

TEST(Check, CoversTheSameOnAnyRankCountAndOtherInstancesWithAnotherSeed) {
  const std::string options = "--quick --ports 100 --instances 500 --seed ";
  const Outcome alone = check(1, options + "2");
  ASSERT_EQ(alone.code, 0) << alone.err;
  for (const int ranks : {2, 5}) {
    const Outcome shared = check(ranks, options + "2");
    EXPECT_EQ(shared.code, 0) << shared.err;
    EXPECT_EQ(shared.out, alone.out);
  }
  const auto counts = [](const std::string& text) { return text.substr(0, text.find("Passed")); };
  EXPECT_NE(counts(check(1, options + "3").out), counts(alone.out));
}

TEST(Check, DoesNotClaimWhatABatchDidNotReach) {
  const Outcome first = check(1, "--batch 0");
  EXPECT_EQ(first.code, 0);
  EXPECT_THAT(first.out, ContainsRegex("leader election[^\n]*not reached"));
  EXPECT_THAT(first.out, HasSubstr("Passed 2 instances"));
}

TEST(Check, RefusesBadOptionsOnce) {
  for (const auto& [options, cause] : {std::pair("--ports 1", "--ports must be from 2 to 65536"),
                                       {"--instances many", "--instances takes a whole number"},
                                       {"--quick --batch 100000", "--batch must be from 0 to"}}) {
    for (const int ranks : {1, 3}) {
      const Outcome refused = check(ranks, options);
      EXPECT_EQ(refused.code, 2) << options;
      EXPECT_EQ(count_of(cause, refused.err), 1U) << refused.err;
    }
  }
}

TEST(Check, AnInterruptedCheckIsNoPass) {
  Process endless(serenade_on(1) + words("check --quick --instances 1e7"), ".");
  endless.wait_for_log("batch ");
  endless.signal(SIGTERM);
  const Outcome ended = endless.wait();
  EXPECT_EQ(ended.code, 128 + SIGTERM);
  EXPECT_THAT(ended.out, Not(HasSubstr("Passed")));
}

struct Bug {
  const char* name;
  const char* symptom;
};

class PlantedBug : public ::testing::TestWithParam<Bug> {};

/// The error without its time of day, and without what mpirun adds after it.
std::string failure_in(const Outcome& outcome) {
  const std::size_t start = outcome.err.find("the claim ");
  const std::size_t end = outcome.err.find('\n', outcome.err.find("To repeat it"));
  return start == std::string::npos ? "" : outcome.err.substr(start, end - start);
}

TEST_P(PlantedBug, FailsTheCheckWhichPrintsACommandThatRepeatsIt) {
  const Arguments buggy{std::string(SERENADE_PLANTED "/") + GetParam().name + "/serenade"};
  const Arguments options = words("check --quick --ports 40 --instances 200 --seed 7");
  const Outcome found = execute(buggy + options);
  ASSERT_EQ(found.code, 3) << found.err;
  EXPECT_EQ(found.out, "");
  const std::string failure = failure_in(found);
  ASSERT_THAT(failure, ContainsRegex(GetParam().symptom));

  const Arguments repeat = words(failure.substr(failure.find("check --")));
  const Outcome repeated = execute(buggy + repeat);
  EXPECT_EQ(repeated.code, 3);
  EXPECT_EQ(failure_in(repeated), failure);
  EXPECT_EQ(execute(serenade_on(1) + repeat).code, 0);

  const Outcome shared = execute(mpirun(3) + buggy + options);
  EXPECT_EQ(shared.code, 3);
  EXPECT_EQ(failure_in(shared), failure);
  EXPECT_EQ(count_of("To repeat it", shared.err), 1U);
}

INSTANTIATE_TEST_SUITE_P(Bugs, PlantedBug,
                         ::testing::Values(Bug{"tie_rule", "exact emulation.* SERENA takes red"},
                                           Bug{"precinct_end", "leader election"},
                                           Bug{"search_half", "finds no repetition of its leader"},
                                           Bug{"halt_check", "ouroboros lengths"}),
                         [](const auto& bug) { return bug.param.name; });

}  // namespace
}  // namespace serenade::testing
