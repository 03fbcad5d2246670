// Runs the `serenade` command, alone or under mpirun, and other programs.
#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "support/files.hpp"

namespace serenade::testing {

using Arguments = std::vector<std::string>;

/// Splits at spaces.
Arguments words(const std::string& text);
Arguments operator+(Arguments first, const Arguments& second);

struct Outcome {
  /// 128 plus the signal, if one ended it.
  int code;
  std::string out;
  std::string err;
};

/// A program in a session of its own, all of which is killed with the object.
class Process {
 public:
  /// It runs in `folder`, with nothing on standard input.
  Process(const Arguments& command, const std::string& folder);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  /// The process itself first, then all that it started, such as mpirun's ranks.
  [[nodiscard]] std::vector<pid_t> family() const;
  void signal(int number) const;
  void kill_all() const;

  /// What it has written to standard error so far.
  [[nodiscard]] std::string err() const;
  /// These throw if it takes minutes, which only a hang does.
  Outcome wait();
  void wait_for_log(const std::string& text) const;

 private:
  Scratch logs_;
  pid_t pid_;
};

/// mpirun with the flags that any user on any machine needs, up to `-np RANKS`.
Arguments mpirun(int ranks);
/// The command alone for 1 rank, and under mpirun for more.
Arguments serenade_on(int ranks);

inline Outcome execute(const Arguments& command, const std::string& folder = ".") {
  return Process(command, folder).wait();
}

std::size_t count_of(const std::string& part, const std::string& text);

}  // namespace serenade::testing
