#include "support/run_folder.hpp"

#include <set>

namespace serenade::testing {
namespace {

Outcome succeeded(Outcome outcome) {
  if (outcome.code != 0) {
    throw std::runtime_error("a run ended with " + std::to_string(outcome.code) + "\n" +
                             outcome.err);
  }
  return outcome;
}

}  // namespace

Process RunFolder::start(const Arguments& command, const std::string& options) const {
  return {command + words("run --verbose --out out " + options), path()};
}

Outcome RunFolder::run(const Arguments& command, const std::string& options) const {
  return start(command, options).wait();
}

Outcome RunFolder::resume(int ranks, const std::string& checkpoint) const {
  return succeeded(execute(serenade_on(ranks) + words("run --resume " + checkpoint), path()));
}

bool RunFolder::has(const std::string& name) const {
  return std::filesystem::exists(path(name));
}

Summary RunFolder::summary() const {
  return Summary(read_file(path("out/summary.json")));
}

std::string RunFolder::results() const {
  const Summary run = summary();
  std::string text = run.protocol_results() + run.json("verify") + "\n" +
                     run.json("traffic.cells_per_slot") + "\n";
  std::set<std::string> files{"schedule.csv", "trace.csv"};
  for (const auto& entry : std::filesystem::directory_iterator(path("out"))) {
    if (entry.path().extension() == ".csv" && entry.path().filename() != "ranks.csv") {
      files.insert("out/" + entry.path().filename().string());
    }
  }
  for (const std::string& file : files) {
    text += has(file) ? file + "\n" + read_file(path(file)) : "";
  }
  return text;
}

std::string unbroken_results(const std::string& options) {
  const RunFolder folder;
  succeeded(folder.run(serenade_on(1), options));
  return folder.results();
}

std::uint64_t resumed_slot(const Outcome& outcome) {
  const std::string before = "resuming after ";
  const std::size_t at = outcome.err.find(before);
  if (at == std::string::npos) {
    throw std::runtime_error("the run did not resume:\n" + outcome.err);
  }
  return std::stoull(outcome.err.substr(at + before.size()));
}

::testing::AssertionResult fails_with(const Outcome& outcome, int code, const std::string& text) {
  const std::string mark = "] error: ";
  if (outcome.code == code && count_of(mark, outcome.err) == 1 &&
      outcome.err.find(text, outcome.err.find(mark)) != std::string::npos) {
    return ::testing::AssertionSuccess();
  }
  return ::testing::AssertionFailure() << "wanted exit " << code << " and one error with '" << text
                                       << "', but got exit " << outcome.code << " and:\n"
                                       << outcome.err;
}

}  // namespace serenade::testing
