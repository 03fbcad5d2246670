// Three hosts on this machine, each with its own network, name and view of the files.
#pragma once

#include <deque>
#include <string>

#include "support/process.hpp"

namespace serenade::testing {

/// Two networks join the hosts, and nothing joins them to the outside.
class Hosts {
 public:
  static constexpr int kCount = 3;
  /// mpirun's daemons use the first network; the ranks use the one that `mpirun` is told.
  enum Network : int { kControl = 0, kData = 1 };

  /// Whether this user may make namespaces and bridges.
  static bool are_possible();

  /// Only host 0 sees what is in `private_folder`. The others have an empty one of their own.
  explicit Hosts(const std::string& private_folder);
  Hosts(const Hosts&) = delete;
  Hosts& operator=(const Hosts&) = delete;
  ~Hosts();

  /// Starts on host 0. Ranks 0 and 1 are there, rank 2 is on host 1, and rank 3 on host 2.
  [[nodiscard]] Arguments mpirun(Network for_ranks) const;
  /// Runs a shell command on a host, and returns its output. Throws if it fails.
  std::string shell(int host, const std::string& command) const;
  /// Pulls a host's cable at the switch, so that its packets vanish.
  void cut(int host, Network network) const;

  /// What runs on any of the hosts.
  [[nodiscard]] std::vector<pid_t> processes() const;

 private:
  void connect(Network network) const;
  void write_agent() const;

  Scratch scratch_;
  /// A process keeps each host's namespaces alive, so they cannot outlive it.
  std::deque<Process> keepers_;
  std::vector<std::string> keeper_ids_;
};

}  // namespace serenade::testing
