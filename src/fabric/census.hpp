// The stand-in for silence in a round whose receivers cannot know what to expect. Each sending rank
// tells the controller's rank whom it wrote to, and that tells each receiving rank how many packets
// are on their way. No port sees any of it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "fabric/post.hpp"
#include "fabric/site.hpp"

namespace serenade::fabric {

class Census {
 public:
  Census(const Site& site, Post& post, Role senders, Role receivers);

  /// Sends the round's open packets, and reports them.
  void send_and_report(Header header);
  /// Takes any packet of the round.
  void accept(Header header, ByteView payload);

  [[nodiscard]] bool is_closed() const {
    return missing_reports_ == 0 && expected_packets_ == packets_;
  }
  [[nodiscard]] std::string waiting_for() const;

 private:
  const Site& site_;
  Post& post_;
  Role senders_;
  Role receivers_;

  std::optional<std::uint32_t> expected_packets_ = 0;
  std::uint32_t packets_ = 0;
  std::vector<int> addressees_;

  // On the controller's rank.
  int missing_reports_ = 0;
  std::vector<std::uint32_t> packets_for_;
};

}  // namespace serenade::fabric
