#include <gmock/gmock.h>

#include <filesystem>
#include <functional>

#include "serenade/serenade.hpp"
#include "support/files.hpp"

namespace serenade {
namespace {

namespace fs = std::filesystem;
using ::testing::HasSubstr;

Results small_run(Options options = {}) {
  options.insert({{"ports", "8"}, {"slots", "200"}});
  return run(options);
}

/// The exit code and the message of the Error that `action` throws.
std::string failure_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& error) {
    return std::to_string(static_cast<int>(error.code())) + ": " + error.what();
  }
  return "no failure";
}

/// Works in an empty folder, where any file that a run writes shows.
class Api : public ::testing::Test {
 protected:
  Api() { fs::current_path(scratch_.path()); }
  ~Api() override {
    std::error_code ignored;
    fs::current_path(before_, ignored);
  }

  const fs::path before_ = fs::current_path();
  const testing::Scratch scratch_;
};

TEST_F(Api, RunsAndVerifiesWithoutAFileOrALine) {
  ::testing::internal::CaptureStdout();
  ::testing::internal::CaptureStderr();
  const Results results = small_run({{"json", "true"}});
  EXPECT_EQ(::testing::internal::GetCapturedStdout(), "");
  EXPECT_EQ(::testing::internal::GetCapturedStderr(), "");
  EXPECT_TRUE(fs::is_empty("."));
  EXPECT_TRUE(results.flag("complete"));
  EXPECT_EQ(results.count("verify.slots"), 200);
  EXPECT_EQ(results.count("verify.mismatches"), 0);
  EXPECT_EQ(results.count("cells.arrived"),
            results.count("cells.departed") + results.count("cells.queued"));
  EXPECT_EQ(results.text("build.version"), version());
}

TEST_F(Api, OptionsDecideTheRun) {
  const std::string digest = small_run().text("digest");
  EXPECT_EQ(small_run({{"engine", "direct"}}).text("digest"), digest);
  EXPECT_NE(small_run({{"seed", "2"}}).text("digest"), digest);
  EXPECT_EQ(small_run({{"no-verify", "true"}}).count("verify.slots"), 0);
}

TEST_F(Api, ReadsEachKindOfValue) {
  const Results results = small_run({{"load", "0.25"}, {"seed", "18446744073709551615"}});
  EXPECT_EQ(results.number("config.load"), 0.25);
  EXPECT_EQ(results.number("config.ports"), 8);
  EXPECT_EQ(results.count("config.seed"), UINT64_MAX);
  EXPECT_FALSE(results.flag("config.no_verify"));
  EXPECT_THAT(results.text("placement.roles.0"), HasSubstr("driver"));
}

TEST_F(Api, HasOnlyKeysWithAValue) {
  const Results results = small_run({{"engine", "direct"}});
  EXPECT_TRUE(results.has("delay"));
  EXPECT_TRUE(results.has("delay.mean"));
  for (const char* key : {"rounds.mean", "", ".", "delay.", "delay.mean.", "delay.mean.x",
                          "delay/mean", "placement.roles.1", "placement.roles.-1"}) {
    EXPECT_FALSE(results.has(key)) << key;
  }
}

TEST_F(Api, SaysWhyAKeyCannotBeRead) {
  const Results results = small_run({{"engine", "direct"}});
  EXPECT_EQ(failure_of([&] { (void)results.number("delay.maen"); }),
            "2: the results have no key 'delay.maen'; did you mean delay.mean?");
  EXPECT_EQ(failure_of([&] { (void)results.number("rounds.mean"); }),
            "2: rounds.mean has no value in this run");
  EXPECT_EQ(failure_of([&] { (void)results.number("delay"); }),
            "2: delay is a group of keys, not a number");
  EXPECT_EQ(failure_of([&] { (void)results.count("config.load"); }),
            "2: config.load is 0.6, not a count");
  EXPECT_EQ(failure_of([&] { (void)results.text("complete"); }), "2: complete is true, not a text");
  EXPECT_EQ(failure_of([&] { (void)results.flag("status"); }),
            "2: status is \"complete\", not a flag");
}

TEST_F(Api, RefusesBadOptionsAsTheCommandDoes) {
  EXPECT_EQ(failure_of([] {
              small_run({{"laod", "0.5"}});
            }),
            "2: there is no option --laod; did you mean --load?");
  EXPECT_EQ(failure_of([] { small_run({{"load", "2"}}); }), "2: --load must be from 0 to 1, not 2");
  EXPECT_THAT(failure_of([] {
                run({{"trace", "absent.csv"}, {"out", "folder"}});
              }),
              HasSubstr("absent.csv"));
  EXPECT_TRUE(fs::is_empty("."));
}

TEST_F(Api, StoresARunAndLoadsItBack) {
  const Results results = small_run({{"out", "folder"}, {"timeline", "timeline.json"}});
  EXPECT_EQ(testing::read_file("folder/summary.json"), results.json());
  EXPECT_EQ(load("folder").json(), results.json());
  EXPECT_THAT(testing::read_file("timeline.json"), HasSubstr("traceEvents"));

  EXPECT_THAT(failure_of([] { small_run({{"out", "folder"}}); }), HasSubstr("already holds"));
  small_run({{"out", "folder"}, {"overwrite", "true"}, {"seed", "2"}});
  EXPECT_EQ(load("folder").count("config.seed"), 2);
}

TEST_F(Api, AFailedRunThrowsAndKeepsItsResults) {
  const Options faulty{{"inject-fault", "corrupt@50"}, {"out", "folder"}};
  EXPECT_THAT(failure_of([&] { small_run(faulty); }), ::testing::StartsWith("3: "));
  EXPECT_FALSE(load("folder").flag("complete"));
  EXPECT_EQ(load("folder").count("verify.mismatches"), 1);
}

TEST_F(Api, AFailedWriteThrows) {
  EXPECT_THAT(failure_of([] {
                small_run({{"timeline", "/dev/full"}});
              }),
              ::testing::StartsWith("1: "));
}

TEST_F(Api, AResumedRunWritesNoFolderUnasked) {
  const Results whole =
      small_run({{"out", "folder"}, {"checkpoint", "saved"}, {"checkpoint-every", "150"}});
  fs::remove_all("folder");
  EXPECT_EQ(run({{"resume", "saved"}}).text("digest"), whole.text("digest"));
  EXPECT_FALSE(fs::exists("folder"));
  EXPECT_FALSE(fs::exists("results"));
}

TEST_F(Api, LoadRefusesWhatIsNoRun) {
  EXPECT_THAT(failure_of([] { load("absent"); }), HasSubstr("2: cannot open absent/summary.json"));
  scratch_.write("summary.json", "{\"format_version\": ");
  EXPECT_THAT(failure_of([] { load("."); }), HasSubstr("2: ./summary.json is damaged"));
}

}  // namespace
}  // namespace serenade
