// A scratch folder in which a run is started, broken off and resumed.
#pragma once

#include <string>

#include "support/job_control.hpp"
#include "support/summary.hpp"

namespace serenade::testing {

class RunFolder : public Scratch {
 public:
  /// `command`, then `run --verbose --out out` and `options`, in this folder.
  [[nodiscard]] Process start(const Arguments& command, const std::string& options) const;
  [[nodiscard]] Outcome run(const Arguments& command, const std::string& options) const;
  /// `run --resume CHECKPOINT` and nothing else. Throws unless it exits with 0.
  Outcome resume(int ranks, const std::string& checkpoint = "ck") const;

  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] Summary summary() const;
  /// All in the folder `out` that neither a break nor the rank count may change, and the files
  /// schedule.csv and trace.csv if they are there.
  [[nodiscard]] std::string results() const;
};

/// The `results` of a run in one process.
std::string unbroken_results(const std::string& options);

/// The slot that a run's log says it resumed at.
std::uint64_t resumed_slot(const Outcome& outcome);

/// The exit code, and one error, which holds `text`.
::testing::AssertionResult fails_with(const Outcome& outcome, int code, const std::string& text);

}  // namespace serenade::testing
