#include <random>

#include "unit/sweep/helpers.hpp"

namespace serenade::sweep {
namespace {

using ::testing::HasSubstr;

TEST_F(ExperimentTest, RefusesABadFileWithItsLineAndCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"ports = 8\nlaod = 0.5", "line 2: there is no key 'laod'; did you mean load?"},
      {"[[grids]]", "line 1: there is no key 'grids'; did you mean grid?"},
      {"[[grid]]\n\nnmae = 'a'", "line 3: there is no key 'nmae'; did you mean name?"},
      {"scheduler = [\n'mwm',\n'serenad']", "line 3: scheduler has no choice 'serenad'; did you"},
      {"load = '0.5'", "line 1: load takes a number, not the text '0.5'"},
      {"load = nan", "line 1: load takes a number, not 'nan'"},
      {"ports = 8.5", "line 1: ports takes a whole number"},
      {"seed = -1", "line 1: seed takes a whole number"},
      {"ports = [[8]]", "line 1: ports takes a whole number, not a list"},
      {"no_bypass = 1", "line 1: no_bypass takes true or false, not a number"},
      {"label = 2020-01-01", "line 1: label takes text in quotes, not a date or time"},
      {"load = []", "line 1: load is an empty list"},
      {"no_bypass = true\nno-bypass = true", "no_bypass and no-bypass are the same key"},
      {"ports = 8\n[[grid]]\nload = [0.5, 1.5]", "line 3: load must be from 0 to 1, not 1.5"},
      {"\nload = 0", "line 2: load must be above 0"},
      {"scheduler = 'mwm'\nengine = 'messages'", "line 2: mwm runs only with engine direct"},
      {"checkpoint = 'a'", "line 1: checkpoint does not apply in an experiment file: a sweep"},
      {"schedule_out = 'a'", "a point has no output of its own"},
      {"out = 'a'", "give it on the command line"},
      {"format_version = 2\nnew_key = 1", "line 1: format version 2 is newer"},
      {"format_version = '1'", "line 1: format_version takes a whole number"},
      {"[grid]\nports = 8", "line 1: start each grid with the line [[grid]]"},
      {"name = 'a'", "line 1: name belongs after a line [[grid]]"},
      {"# nothing", "sets no option"},
      {"\nscheduler = serena", "text needs quotes"},
      {"label = “a”", "use straight quotes"},
      {"load = 0,5", "a number a decimal point"},
      {"label = 'caf\xe9 x'", "save the file as UTF-8"},
      {R"(matrix = "C:\Users\m.csv")", "write paths with /"},
      {R"(matrix = "data\traffic.csv")", "line 1: matrix has a backslash"},
      {R"(matrix = 'data\m.csv')", "line 1: matrix has a backslash"},
      {"\nmatrix = 'missing.csv'", "line 2: cannot open"},
      {"trace = '-'", "cannot be standard input"},
      {"trace = '/dev/null'", "is not a regular file"},
      {"slots = '3 N^2'", "line 1: slots is a multiple of N^2, so the grid must set ports"},
      {"ports = 65536\nslots = '1e15 N^2'", "line 2: slots is too large"},
      {"engine = 'direct'\nacross_ranks = true", "line 2: across_ranks needs the message engine"},
      {"across_ranks = true\ninject_fault = 'stall@1'", "could stall the whole sweep"},
      {std::string("ports = 8\n\0", 11), "line 2: this is binary data"},
      {"a" + std::string(6000, '.'), "line 1: the line is too long"},
  };
  for (const auto& [text, cause] : cases) {
    EXPECT_THAT(refusal(text), HasSubstr(cause)) << text;
  }
}

TEST_F(ExperimentTest, ReadsWhatWindowsSaves) {
  const std::string expected = listed("ports = [4, 8]\nlabel = \"é😀\"\n");
  EXPECT_THAT(expected, HasSubstr(",é😀,"));
  EXPECT_EQ(listed("\xef\xbb\xbfports = [4, 8]\r\nlabel = \"é😀\"\r\n"), expected);
  for (const unsigned first : {0, 8}) {
    std::string bytes;
    for (const char16_t unit : std::u16string(u"\ufeffports = [4, 8]\r\nlabel = \"é😀\"")) {
      bytes += static_cast<char>(unit >> first);
      bytes += static_cast<char>(unit >> (8 - first));
    }
    EXPECT_EQ(listed(bytes), expected);
  }
}

TEST_F(ExperimentTest, SpellingsOfOneValueAreOnePoint) {
  EXPECT_EQ(listed("ports = 8\nmax-queued = [2e3, 2_000]\nload = [1, 1.0]\nslots = '2 N^2'"),
            listed("ports = 8\nmax_queued = 2000\nload = 1\nslots = 128"));
}

TEST_F(ExperimentTest, ADamagedFileGivesAPlanOrAUsageError) {
  const std::string sample = testing::read_file(testing::sample_file("sweep/v1/experiment.toml"));
  const std::string letters = "[]{}=,.\"'\\#\n\r -_+019eNx\xc3\xff";
  std::mt19937 random(1);
  int refused = 0;
  constexpr int kTrials = 1500;
  for (int trial = 0; trial < kTrials; ++trial) {
    std::string text = sample;
    for (auto edits = 1 + random() % 3; edits > 0; --edits) {
      const std::size_t at = random() % text.size();
      const std::size_t removed = random() % 3;
      text.replace(at, removed, random() % 2, letters[random() % letters.size()]);
    }
    if (const std::string message = refusal(text); message != "it was accepted") {
      ++refused;
      ASSERT_THAT(message, HasSubstr("experiment.toml, line ")) << text;
    }
  }
  EXPECT_GT(refused, kTrials / 10);
  EXPECT_LT(refused, kTrials * 9 / 10);
}

}  // namespace
}  // namespace serenade::sweep
