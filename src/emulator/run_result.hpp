// What a run leaves behind, however it ended.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "emulator/config.hpp"
#include "fabric/host.hpp"
#include "stats/run_statistics.hpp"

namespace serenade::emulator {

enum class Ending : std::uint8_t {
  kComplete,
  kStopped,      ///< By SIGUSR1, with a checkpoint.
  kInterrupted,  ///< By SIGTERM or SIGINT.
  kOverloaded,   ///< Past `--max-queued`.
  kMismatch,
  kStalled,
  kFailed,
};

struct RunResult {
  Config config;
  stats::RunStatistics statistics;
  Ending ending = Ending::kComplete;
  /// Set unless it is complete or stopped.
  std::optional<Error> error;
  /// Whether some rank is out of reach, so that the job can only be aborted.
  bool has_lost_ranks = false;

  std::string traffic;
  /// The expected arrivals per slot; unknown for a trace.
  std::optional<double> offered_cells;
  std::vector<std::string> notes;

  std::string placement;
  /// By rank.
  std::vector<std::string> roles;
  /// Unknown if the ranks could not close the run together.
  std::optional<fabric::Closing> closing;
  /// In the slot loop, before a resumption too.
  double seconds = 0;
  /// The messages of `--timeline-slots`.
  std::vector<fabric::TracedMessage> timeline;

  [[nodiscard]] bool is_steady() const;
  /// Over the measured slots. The direct engine knows only its two closed forms.
  [[nodiscard]] std::optional<std::uint64_t> message_count(Phase phase) const;
};

}  // namespace serenade::emulator
