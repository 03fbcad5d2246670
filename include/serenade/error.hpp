// Public API: the one exception type that Serenade throws.
#pragma once

#include <stdexcept>
#include <string>

namespace serenade {

/// The command's exit codes, which also classify an Error.
enum class ExitCode : int {
  kDone = 0,
  kSystem = 1,    ///< The system, or a write, failed; or the queues passed their limit.
  kUsage = 2,     ///< A bad option or input file.
  kMismatch = 3,  ///< Verification failed.
  kStalled = 4,   ///< A port waits for a message that does not come.
};

class Error : public std::runtime_error {
 public:
  Error(ExitCode code, const std::string& message) : std::runtime_error(message), code_(code) {}

  [[nodiscard]] ExitCode code() const noexcept { return code_; }

 private:
  ExitCode code_;
};

}  // namespace serenade
