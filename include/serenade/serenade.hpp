// Public API: runs an emulation in this process, and reads results. See docs/api.md.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>

#include "serenade/error.hpp"

namespace serenade {

/// Options of `serenade run` by name, without the leading dashes. A flag is "true" or "false".
using Options = std::map<std::string, std::string>;

/// The summary.json of a run. A key is a dotted name, such as "delay.mean" or "traffic.notes.0".
/// Reading a key that is missing, null or of another type throws a usage Error.
class Results {
 public:
  /// Copies share their data. There is no move, so that no object is ever empty.
  Results(const Results&) = default;
  Results& operator=(const Results&) = default;

  /// Whether the key is there and not null.
  [[nodiscard]] bool has(const std::string& key) const;

  [[nodiscard]] double number(const std::string& key) const;
  /// A whole number from 0 up, exact to 64 bits.
  [[nodiscard]] std::uint64_t count(const std::string& key) const;
  [[nodiscard]] std::string text(const std::string& key) const;
  [[nodiscard]] bool flag(const std::string& key) const;

  /// The whole summary, as the file has it.
  [[nodiscard]] std::string json() const;

 private:
  struct Summary;

  explicit Results(Summary summary);
  friend Results run(const Options& options);
  friend Results load(const std::string& folder);

  std::shared_ptr<const Summary> summary_;
};

/// Runs to the end, without MPI. It prints nothing, and writes a result folder only if "out" is
/// given. Throws an Error with the command's message and exit code if the run fails.
Results run(const Options& options);

/// Reads the folder of a stored run, complete or not.
Results load(const std::string& folder);

/// Of the library, as "MAJOR.MINOR.PATCH".
std::string version();

}  // namespace serenade
