#include <gmock/gmock.h>

#include "support/process.hpp"

namespace serenade::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

class Explain : public ::testing::Test {
 protected:
  [[nodiscard]] Outcome explain(const std::string& options, int ranks = 1) const {
    return execute(serenade_on(ranks) + words("explain " + options), scratch_.path());
  }

  /// Runs `options` into the folder "run", and expects each slot to be shown as it was scheduled.
  void expect_slots_of_run(const std::string& options, const std::vector<int>& slots) const {
    const Outcome run =
        execute(serenade_on(1) + words("run --out run --overwrite --schedule-out s.csv " + options),
                scratch_.path());
    ASSERT_EQ(run.code, 0) << run.err;
    const Arguments schedule = words(read_file(scratch_.path("s.csv")));
    for (const int slot : slots) {
      const Outcome by_folder = explain("run --slot " + std::to_string(slot));
      ASSERT_EQ(by_folder.code, 0) << by_folder.err;
      EXPECT_EQ(matching_in(by_folder.out), schedule.at(slot)) << options;
      EXPECT_EQ(explain(options + " --slot " + std::to_string(slot)).out, by_folder.out);
    }
  }

  /// The last column of the table "Matching", as a line of a schedule.
  static std::string matching_in(const std::string& text) {
    std::istringstream lines(text.substr(text.find("output\n") + 7));
    std::string outputs;
    for (std::string line; std::getline(lines, line) && !line.empty();) {
      outputs += (outputs.empty() ? "" : ",") + words(line).back();
    }
    return outputs;
  }

  Scratch scratch_;
};

TEST_F(Explain, ShowsThePapersExampleByDefaultAndOnceUnderMpirun) {
  const Outcome plain = explain("");
  ASSERT_EQ(plain.code, 0) << plain.err;
  EXPECT_THAT(plain.out, HasSubstr("Cycle of length 11: red 82, green 84, not ouroboros"));
  EXPECT_EQ(explain("--example", 3).out, plain.out);
  EXPECT_THAT(explain("--example --scheduler o-serenade").out,
              HasSubstr("Decision: red, where SERENA takes green"));
}

TEST_F(Explain, ShowsTheSlotsThatARunScheduled) {
  expect_slots_of_run("--ports 23 --load 0.9 --seed 4 --warmup 100 --slots 3000", {0, 100, 3099});
  expect_slots_of_run("--scheduler qps-o-serenade --burst 8 --no-bypass --slots 200", {199});
  expect_slots_of_run("--scheduler mwm --ports 5 --traffic diagonal --slots 50", {49});
}

TEST_F(Explain, FollowsATraceAsFarAsItsRunGoes) {
  scratch_.write("cells.csv", "0,0,1\n0,1,2\n0,2,1\n1,0,2\n1,1,2\n2,2,0\n");
  expect_slots_of_run("--trace cells.csv", {2});
  EXPECT_THAT(explain("run --slot 3").err, HasSubstr("only 3 slots"));
  expect_slots_of_run("--trace cells.csv --slots 6", {3, 5});
  EXPECT_THAT(explain("run --slot 0 --dot cells.csv").err, HasSubstr("are the same file"));
}

TEST_F(Explain, WritesGraphsThatGraphvizDraws) {
  const bool has_dot = execute({"dot", "-V"}).code == 0;
  for (const std::string options : {"", "--ports 40 --slot 50", "--scheduler islip --slot 9"}) {
    ASSERT_EQ(explain(options + " --dot slot.dot").code, 0);
    EXPECT_THAT(read_file(scratch_.path("slot.dot")), StartsWith("digraph"));
    if (has_dot) {
      const Outcome drawn = execute({"dot", "-Tsvg", "slot.dot"}, scratch_.path());
      EXPECT_EQ(drawn.code, 0) << drawn.err;
      EXPECT_THAT(drawn.out, HasSubstr("class=\"edge\""));
    }
  }
  if (!has_dot) {
    GTEST_SKIP() << "Graphviz is not installed";
  }
}

TEST_F(Explain, RefusesWhatItCannotShow) {
  for (const auto& [options, cause] : {std::pair("--ports 8", "with --slot S"),
                                       {"--example --slot 3", "--example shows no run"},
                                       {"--example --load 0.5", "--example shows no run"},
                                       {"--scheduler islip", "which islip does not run"},
                                       {"--slots 10 --slot 10", "only 10 slots"},
                                       {"--slot 1 --ports 1", "--ports must be from 2"},
                                       {"nowhere --slot 1", "nowhere/summary.json"}}) {
    const Outcome refused = explain(std::string(options) + " --dot slot.dot");
    EXPECT_EQ(refused.code, 2) << options;
    EXPECT_THAT(refused.err, HasSubstr(cause));
    EXPECT_EQ(refused.out, "");
  }
  EXPECT_TRUE(std::filesystem::is_empty(scratch_.path()));
  EXPECT_EQ(explain("--dot nowhere/slot.dot").code, 1);
}

}  // namespace
}  // namespace serenade::testing
