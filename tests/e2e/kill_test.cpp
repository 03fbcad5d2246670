// A job that is killed outright, at any moment, resumes to the results of an unbroken one.
// SERENADE_KILLS sets the number of kills.
#include <array>
#include <chrono>
#include <csignal>
#include <iostream>
#include <thread>

#include "core/random.hpp"
#include "support/run_folder.hpp"

namespace serenade::testing {
namespace {

constexpr const char* kKilledRun =
    "--ports 11 --load 0.95 --burst 4 --warmup 30 --slots 270 --schedule-out schedule.csv "
    "--trace-out trace.csv";
constexpr std::array kRankCounts{1, 1, 2, 3, 4, 6, 13};

enum class Moment : std::uint8_t { kAnywhere, kInCheckpoint, kStarting, kEnding };
/// Each run is killed twice, and then left to finish. At first there is nothing to resume from.
constexpr std::array<std::array<Moment, 2>, 3> kFates{{{Moment::kInCheckpoint, Moment::kAnywhere},
                                                       {Moment::kAnywhere, Moment::kStarting},
                                                       {Moment::kInCheckpoint, Moment::kEnding}}};

class Killer {
 public:
  int choose_ranks() { return kRankCounts[random_.next_below(kRankCounts.size())]; }

  /// A job that is complete before its moment comes does not count.
  void strike(const RunFolder& folder, const std::string& options, Moment moment) {
    const int ranks = choose_ranks();
    const std::uint64_t checkpoints = 1 + random_.next_below(50);
    const std::chrono::microseconds delay(
        random_.next_below(moment == Moment::kStarting && ranks > 1 ? 500'000 : 5'000));
    // Killed ranks cannot remove their shared memory, so it goes where the test cleans up.
    Process job =
        folder.start(Arguments{"env", "OMPI_MCA_btl_vader_backing_directory=" + folder.path()} +
                         serenade_on(ranks),
                     options);
    const auto wait_for = [&](const std::function<bool()>& event) {
      await("the moment to kill", [&] { return event() || folder.has("out/summary.json"); });
    };
    if (moment == Moment::kEnding) {
      wait_for([&] { return folder.has("schedule.csv"); });
    } else if (moment != Moment::kStarting) {
      wait_for([&] { return count_of("checkpoint after", job.err()) >= checkpoints; });
    }
    std::this_thread::sleep_for(delay);
    if (moment == Moment::kInCheckpoint) {
      wait_for([&, driver = driver_of(job)] {
        kill(driver, SIGCONT);
        wait_for([&] { return folder.has("ck.partial"); });
        freeze(driver);
        return folder.has("ck.partial");
      });
    }
    await("the job to die", [&] {
      job.signal(SIGKILL);
      job.kill_all();
      return survivors_of(job).empty();
    });
    const Outcome outcome = job.wait();
    if (!folder.has("out/summary.json")) {
      EXPECT_EQ(outcome.code, 128 + SIGKILL) << outcome.err;
      ++kills;
      in_checkpoint += moment == Moment::kInCheckpoint && folder.has("ck.partial") ? 1 : 0;
    }
  }

  int kills = 0;
  /// Those that left a checkpoint half made.
  int in_checkpoint = 0;

 private:
  RandomSequence random_{7};
};

TEST(Kill, EveryRunResumesToTheSameResults) {
  const char* const asked = std::getenv("SERENADE_KILLS");
  const int wanted = asked != nullptr ? std::stoi(asked) : 6;
  const std::string expected = unbroken_results(kKilledRun);
  Killer killer;
  for (int run = 0; killer.kills < wanted || killer.in_checkpoint == 0; ++run) {
    ASSERT_LT(run, 20 * wanted) << "the runs end before they can be killed";
    const RunFolder folder;
    const auto [first, second] = kFates[run % kFates.size()];
    killer.strike(folder, kKilledRun + std::string(" --checkpoint ck --checkpoint-every 2"), first);
    if (!folder.has("out/summary.json")) {
      killer.strike(folder, "--resume ck", second);
    }
    folder.resume(killer.choose_ranks());
    ASSERT_EQ(folder.results(), expected) << "run " << run;
  }
  std::cout << killer.kills << " kills, " << killer.in_checkpoint << " during a checkpoint\n";
}

}  // namespace
}  // namespace serenade::testing
