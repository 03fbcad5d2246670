// Measures how long a rank has waited in vain.
#pragma once

#include <algorithm>
#include <chrono>

namespace serenade::emulator {

/// A gap between two looks counts for little, so that a suspended job or a long piece of the rank's
/// own work is not taken for a stall.
class Patience {
 public:
  void reset() {
    seconds_ = 0;
    is_running_ = false;
  }

  /// Call it in every idle turn. Returns the seconds of waiting since the last reset.
  double wait() {
    if (++turns_ % kTurnsPerLook == 0) {
      const Clock::time_point now = Clock::now();
      if (is_running_) {
        seconds_ += std::min(std::chrono::duration<double>(now - last_).count(), kLongestGap);
      }
      last_ = now;
      is_running_ = true;
    }
    return seconds_;
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr unsigned kTurnsPerLook = 8;
  static constexpr double kLongestGap = 0.5;

  unsigned turns_ = 0;
  bool is_running_ = false;
  Clock::time_point last_;
  double seconds_ = 0;
};

}  // namespace serenade::emulator
