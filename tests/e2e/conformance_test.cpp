// The schedules of the authors' simulator, and the statistics of an independent model.
#include "support/summary.hpp"

namespace serenade::testing {
namespace {

struct TraceCase {
  std::string trace;
  int ranks;
};

void expect_statistics(const Summary& run, const std::string& trace, const std::string& scheduler) {
  const Summary expected(read_file(reference_file("conformance/expected.json")));
  const std::string at = trace + "." + scheduler + ".";
  EXPECT_EQ(run.count("slots.total"), expected.count(trace + ".slots"));
  EXPECT_EQ(run.count("config.ports"), expected.count(trace + ".ports"));
  EXPECT_EQ(run.count("cells.arrived"), expected.count(at + "arrived"));
  EXPECT_EQ(run.count("cells.departed"), expected.count(at + "departed"));
  EXPECT_DOUBLE_EQ(run.number("delay.mean"), expected.number(at + "delay_mean"));
  EXPECT_EQ(run.count("delay.max"), expected.count(at + "delay_max"));
  EXPECT_EQ(run.count("messages.discovery.count"), expected.count(at + "discovery_messages"));
  EXPECT_EQ(run.count("messages.search.count"), expected.count(at + "search_messages"));
  EXPECT_EQ(run.count("cycles.non_ouroboros"), expected.count(at + "non_ouroboros_cycles"));
  if (scheduler != "c-serenade") {
    EXPECT_DOUBLE_EQ(run.number("paper.bytes_per_port"),
                     expected.number(at + "paper_bytes_per_port"));
  }
}

Summary replay(const TraceCase& test, const std::string& scheduler, const std::string& engine) {
  const Scratch scratch;
  const std::string stem = reference_file("conformance/" + test.trace);
  Summary run = run_serenade(test.ranks,
                             {"--trace", stem + ".trace.csv", "--ties", "lowest", "--scheduler",
                              scheduler, "--engine", engine, "--schedule-out", "schedule.csv"},
                             scratch.path());
  if (scheduler == "serenade" || scheduler == "serena") {
    EXPECT_TRUE(read_file(scratch.path("schedule.csv")) == read_file(stem + ".schedule.csv"));
  }
  return run;
}

class Conformance : public ::testing::TestWithParam<TraceCase> {};

TEST_P(Conformance, MessagesGiveTheAuthorsScheduleAndTheExpectedStatistics) {
  SKIP_WITHOUT_REFERENCE_DATA();
  for (const std::string scheduler : {"serenade", "o-serenade"}) {
    const Summary run = replay(GetParam(), scheduler, "messages");
    expect_statistics(run, GetParam().trace, scheduler);
    EXPECT_EQ(run.count("verify.slots"), run.count("slots.total"));
    EXPECT_EQ(run.count("placement.ranks"), GetParam().ranks);
  }
}

std::vector<TraceCase> trace_cases() {
  std::vector<TraceCase> cases;
  for (const int ranks : {1, 2, 5, 18, 34}) {
    cases.push_back({"n16-uniform", ranks});
  }
  for (const int ranks : {1, 2, 5, 25, 48}) {
    cases.push_back({"n23-quasi-diagonal", ranks});
  }
  for (const int ranks : {1, 2, 5, 66}) {
    cases.push_back({"n64-uniform", ranks});
  }
  return cases;
}

INSTANTIATE_TEST_SUITE_P(Traces, Conformance, ::testing::ValuesIn(trace_cases()), [](auto named) {
  return named.param.trace.substr(0, 3) + "_on_" + std::to_string(named.param.ranks);
});

TEST(ConformanceInOneProcess, TheOtherSchedulersAndTheDirectEngineAgreeToo) {
  SKIP_WITHOUT_REFERENCE_DATA();
  for (const std::string trace : {"n16-uniform", "n23-quasi-diagonal", "n64-uniform"}) {
    expect_statistics(replay({trace, 1}, "c-serenade", "messages"), trace, "c-serenade");
    for (const std::string scheduler : {"serenade", "o-serenade", "c-serenade"}) {
      expect_statistics(replay({trace, 1}, scheduler, "direct"), trace, scheduler);
    }
    replay({trace, 1}, "serena", "direct");
    replay({trace, 1}, "serena", "messages");
  }
}

}  // namespace
}  // namespace serenade::testing
