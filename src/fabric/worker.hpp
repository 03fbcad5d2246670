// Carries out the driver's orders on one rank's ports.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "fabric/buffer_pool.hpp"
#include "fabric/node.hpp"
#include "fabric/results.hpp"

namespace serenade::fabric {

class Worker {
 public:
  Worker(const Settings& settings, const Recipe& recipe, const Placement& placement, int rank,
         Link& link);

  /// Takes any packet but a stop. After a failure, which it reports, it only answers probes.
  void receive(ByteView packet);

  /// Runs up to the end of one slot. Returns false if nothing could be done.
  bool advance();

  /// Empty between batches.
  [[nodiscard]] std::string waiting_for() const;
  /// Describes a message that no port has consumed, if there is one.
  [[nodiscard]] std::optional<std::string> leftover() const;

 private:
  template <typename Action>
  void guarded(Action action);

  void obey(PacketKind kind, ByteView packet);
  void begin_batch();
  void begin_slot();
  void end_slot();
  void send_status();

  Link& link_;
  Node node_;
  std::deque<Bytes> orders_;
  BufferPool pool_;
  Bytes reply_;
  std::optional<Error> failure_;

  // The batch under way.
  Order order_;
  ByteReader arrivals_{{}};
  std::uint32_t slots_done_ = 0;
  bool is_in_slot_ = false;
  ResultWriter result_;
  std::vector<TracedMessage> trace_;
};

}  // namespace serenade::fabric
