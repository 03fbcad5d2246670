// Measures how long a rank has waited in vain.
#pragma once

#include <algorithm>
#include <chrono>
#include <thread>

namespace serenade {

/// A gap between two looks counts for little, so that a suspended job or a long piece of the rank's
/// own work is not taken for a stall.
class Patience {
 public:
  explicit Patience(double timeout_seconds)
      : longest_gap_(std::min(kLongestGap, timeout_seconds / kLeastLooks)) {}

  void reset() {
    seconds_ = 0;
    is_running_ = false;
  }

  /// Call it in every idle turn. Returns the seconds of waiting since the last reset.
  double wait() {
    if (++turns_ % kTurnsPerLook == 0) {
      look();
    }
    return seconds_;
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr unsigned kTurnsPerLook = 8;
  static constexpr double kLongestGap = 0.5;
  static constexpr double kLeastLooks = 32;
  /// After a wait this long, a nap costs the run nothing, and frees the core for whoever is late.
  static constexpr double kSpinSeconds = 0.2;
  static constexpr std::chrono::microseconds kNap{500};

  void look() {
    const Clock::time_point now = Clock::now();
    if (is_running_) {
      seconds_ += std::min(std::chrono::duration<double>(now - last_).count(), longest_gap_);
    }
    last_ = now;
    is_running_ = true;
    if (seconds_ > kSpinSeconds) {
      std::this_thread::sleep_for(kNap);
    }
  }

  double longest_gap_;
  unsigned turns_ = 0;
  bool is_running_ = false;
  Clock::time_point last_;
  double seconds_ = 0;
};

}  // namespace serenade
