// `--inject-fault` shows that the checks can fail, wherever the ports are.
#include "support/run_folder.hpp"

namespace serenade::testing {
namespace {

/// Its one cycle has all 11 inputs, so only the search can decide it.
constexpr int kSearchedSlot = 10;

bool withholds(const std::string& kind) {
  return kind == "drop" || kind == "stall";
}

void expect_caught(int ranks, const std::string& kind, int slot, const std::string& options) {
  SCOPED_TRACE(kind + " at " + std::to_string(slot) + " with " + options);
  const RunFolder folder;
  const Outcome outcome =
      folder.run(serenade_without_grace(ranks), options + " --slots 500 --inject-fault " + kind +
                                                    "@" + std::to_string(slot) +
                                                    (withholds(kind) ? " --stall-timeout 1" : ""));
  const std::string named = "slot " + std::to_string(slot);
  ASSERT_TRUE(fails_with(outcome, withholds(kind) ? 4 : 3, named));
  if (withholds(kind)) {
    EXPECT_GE(count_of(named + ", discovery iteration 0: ", outcome.err), 1) << outcome.err;
    EXPECT_GE(count_of(kind == "drop" ? "input 5 waits for 1 message" : "input 5 is held back",
                       outcome.err),
              1)
        << outcome.err;
    EXPECT_LE(count_of("\n  ", outcome.err.substr(0, outcome.err.find("\n---"))), 13);
  }
  const Summary summary = folder.summary();
  EXPECT_EQ(summary.json("complete"), "false");
  EXPECT_EQ(summary.text("status"), withholds(kind) ? "stalled" : "mismatch");
  EXPECT_EQ(summary.count("verify.slots"), slot) << "every slot before the fault's is good";
}

TEST(Fault, TheSearchedSlotIsSearched) {
  const Summary slot = run_serenade(
      1, words("--ports 11 --load 0.9 --slots 1 --warmup " + std::to_string(kSearchedSlot)));
  EXPECT_GT(slot.count("messages.search.count"), 0);
}

class FaultOnRanks : public ::testing::TestWithParam<int> {};

TEST_P(FaultOnRanks, EveryKindEndsTheRunAndNamesItsSlot) {
  for (const std::string& kind : words("corrupt drop duplicate stall")) {
    expect_caught(GetParam(), kind, kSearchedSlot, "--ports 11 --load 0.9");
  }
}

INSTANTIATE_TEST_SUITE_P(Placements, FaultOnRanks, ::testing::Values(2, 3, 5, 13, 24),
                         ::testing::PrintToStringParamName());

class FaultInScheduler : public ::testing::TestWithParam<const char*> {};

TEST_P(FaultInScheduler, EveryKindEndsTheRunAndNamesItsSlot) {
  for (const std::string bypass : {"", " --no-bypass"}) {
    const std::string options = "--ports 11 --load 0.9 --scheduler " + (GetParam() + bypass);
    for (const int slot : {0, 1, 2, 5, kSearchedSlot, 21, 34, 55, 89, 255, 256, 499}) {
      expect_caught(1, "corrupt", slot, options);
    }
    for (const std::string& kind : words("drop duplicate stall")) {
      for (const int slot : {0, 256, 499}) {
        expect_caught(1, kind, slot, options);
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(WithDiscovery, FaultInScheduler,
                         ::testing::Values("serenade", "o-serenade", "c-serenade", "sc-serenade",
                                           "so-serenade", "qps-serenade", "qps-o-serenade"));

TEST(Fault, IsCaughtWhenOutputsRelayOnRanksOfTheirOwn) {
  for (const std::string& kind : words("corrupt duplicate")) {
    expect_caught(8, kind, 9, "--ports 3 --load 0.9 --no-bypass");
  }
}

TEST(Fault, ACorruptionIsCaughtInASlotWithNothingToDecide) {
  expect_caught(1, "corrupt", 3, "--ports 11 --load 0.0001");
  expect_caught(4, "corrupt", 3, "--ports 11 --load 0.0001");
}

TEST(Fault, ADuplicateIsCaughtWithoutVerification) {
  const RunFolder folder;
  EXPECT_TRUE(fails_with(folder.run(serenade_on(1), "--no-verify --inject-fault duplicate@7"), 3,
                         "slot 7, discovery"));
}

}  // namespace
}  // namespace serenade::testing
