// Published and independently modelled figures at N = 64. Every run is in one process.
#include <algorithm>

#include "support/summary.hpp"

namespace serenade::testing {
namespace {

struct PaperRow {
  const char* load;
  /// Bytes per port and slot, from Gong et al. (2019), in the order of kPatterns.
  std::array<double, 4> bytes;
};

constexpr std::array kPatterns{"uniform", "quasi-diagonal", "log-diagonal", "diagonal"};
constexpr std::array kPaperRows{PaperRow{"0.1", {29.79, 25.86, 12.47, 8.14}},
                                PaperRow{"0.6", {34.79, 31.08, 21.61, 14.51}},
                                PaperRow{"0.95", {35.21, 28.65, 20.07, 15.70}}};

class PaperBytes : public ::testing::TestWithParam<std::size_t> {};

TEST_P(PaperBytes, ComeOutOfTheMessageEngine) {
  for (const PaperRow& row : kPaperRows) {
    const Summary run =
        run_serenade(1, words("--ports 64 --warmup 300000 --slots 100000") +
                            Arguments{"--traffic", kPatterns[GetParam()], "--load", row.load});
    EXPECT_EQ(run.text("config.engine"), "messages");
    EXPECT_NEAR(run.number("paper.bytes_per_port") / row.bytes[GetParam()], 1, 0.035) << row.load;
  }
}

INSTANTIATE_TEST_SUITE_P(Patterns, PaperBytes, ::testing::Range<std::size_t>(0, kPatterns.size()));

class SteadyState : public ::testing::TestWithParam<std::string> {};

TEST_P(SteadyState, DelaysAreThoseOfAnIndependentModel) {
  SKIP_WITHOUT_REFERENCE_DATA();
  std::string table = read_file(reference_file("conformance/steady-state.csv"));
  std::replace(table.begin(), table.end(), ',', ' ');
  std::istringstream lines(table);
  int points = 0;
  for (std::string line; std::getline(lines, line);) {
    if (const Arguments row = words(line); !row.empty() && row[0] == GetParam()) {
      const Summary run = run_serenade(1, words("--engine direct --warmup 500000 --slots 4000000") +
                                              Arguments{"--scheduler", row[0], "--ports", row[1],
                                                        "--traffic", row[2], "--load", row[3]});
      const double ratio = run.number("delay.mean") / std::stod(row[4]);
      EXPECT_NEAR(ratio, 1, 0.05) << line;
      RecordProperty(row[2] + "-" + row[3], std::to_string(ratio));
      ++points;
    }
  }
  EXPECT_GE(points, 6);
}

INSTANTIATE_TEST_SUITE_P(Schedulers, SteadyState,
                         ::testing::Values("serena", "o-serenade", "qps-serena"));

// From the authors' simulator, github long-gong/switch-simulator-cpp, without a warm-up.
TEST(Islip, HasThePublishedDelaysAndThroughput) {
  const auto islip = [](const std::string& options) {
    return run_serenade(1, words("--scheduler islip --ports 64 --slots 60000 " + options));
  };
  EXPECT_NEAR(islip("--load 0.6").number("delay.mean") / 1.23, 1, 0.05);
  EXPECT_NEAR(islip("--load 0.9").number("delay.mean") / 9.64, 1, 0.05);
  const Summary overloaded = islip("--load 0.99 --traffic diagonal");
  EXPECT_NEAR(overloaded.number("throughput") / 0.836, 1, 0.05);
  EXPECT_EQ(overloaded.json("steady"), "false");
}

}  // namespace
}  // namespace serenade::testing
