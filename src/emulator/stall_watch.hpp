// Tells a stalled run from a slow one, by asking the ranks how far they are.
#pragma once

#include <string>
#include <vector>

#include "core/patience.hpp"
#include "fabric/host.hpp"
#include "fabric/orders.hpp"

namespace serenade::emulator {

class StallWatch {
 public:
  StallWatch(fabric::Host& host, double seconds);

  void saw_progress();
  /// Takes a rank's answer to a probe.
  void hear(int rank, ByteView payload);
  /// Call it whenever the driver has nothing to do. Throws a stalled Error in the end.
  void idle();

  /// Whether a rank failed to answer before the stall was declared.
  [[nodiscard]] bool has_lost_ranks() const { return has_lost_ranks_; }

 private:
  struct Rank {
    fabric::Status status{};
    std::string waits_for;
    unsigned unanswered = 0;
  };

  void probe();
  [[noreturn]] void give_up(const std::string& headline);

  fabric::Host& host_;
  double seconds_;
  Patience patience_;
  /// Since the last progress.
  unsigned probes_ = 0;
  std::vector<Rank> ranks_;
  bool has_lost_ranks_ = false;
};

}  // namespace serenade::emulator
