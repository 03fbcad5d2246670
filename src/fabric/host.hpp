// One rank's event loop: it moves packets among the network, the rank's worker and the driver.
#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "fabric/network.hpp"
#include "fabric/worker.hpp"

namespace serenade::fabric {

/// What one rank handed to MPI for another.
struct RankTraffic {
  int source;
  int destination;
  PeerCount counts;
};

/// What the ranks tell the driver as a run closes.
struct Closing {
  std::vector<RankTraffic> traffic;
  std::uint64_t collective_calls = 0;
  /// Of the rank that used the most.
  std::uint64_t peak_memory = 0;
  /// Describes a message that no port consumed, if there was one.
  std::optional<std::string> leftover;
};

class Host final : public Link {
 public:
  struct Letter {
    int source;
    Bytes packet;
  };

  Host(const Settings& settings, const Recipe& recipe, Network& network);

  /// Does a bounded amount of work, and never waits. Returns false if there was none.
  bool turn();

  /// Also reaches this rank's own worker or driver.
  void send(int rank, Bytes& packet) override;

  /// On the driver's rank: the oldest packet for the driver, whose buffer it should `recycle`.
  std::optional<Letter> take_letter();
  void recycle(Bytes&& buffer) { pool_.give_back(std::move(buffer)); }

  [[nodiscard]] bool is_stopped() const { return is_stopped_; }
  [[nodiscard]] std::string waiting_for() const { return worker_ ? worker_->waiting_for() : ""; }
  [[nodiscard]] const Placement& placement() const { return placement_; }

  /// Every rank calls this last; the driver's stops the others. Returns nothing if some rank did
  /// not join in time, and then the job can only be aborted.
  std::optional<Closing> close(double seconds);

 private:
  void hand_over(ByteView packet);

  Network& network_;
  Placement placement_;
  std::unique_ptr<Worker> worker_;
  std::deque<Letter> letters_;
  BufferPool pool_;
  bool is_stopped_ = false;
};

}  // namespace serenade::fabric
