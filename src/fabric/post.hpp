// A rank's post office: it gathers a round's messages into one packet per peer, and holds the
// packets that come before their round.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "fabric/buffer_pool.hpp"
#include "fabric/packet.hpp"
#include "fabric/placement.hpp"

namespace serenade::fabric {

/// Uninitialised space that rounds share, so that it stays in the cache.
class Scratch {
 public:
  /// Keeps the contents when it grows.
  template <typename T>
  [[nodiscard]] T* room_for(std::size_t count) {
    if (bytes_.size() < count * sizeof(T)) [[unlikely]] {
      bytes_.resize(count * sizeof(T) * 3 / 2);
    }
    return reinterpret_cast<T*>(bytes_.data());
  }

 private:
  Bytes bytes_;
};

class Post {
 public:
  Post(Link& link, int rank, int ranks) : link_(link), rank_(rank), open_(ranks) {}

  /// Adds to the packet for `rank`, which `send_open` sends.
  void add(int rank, Header header, ByteView bytes) {
    Bytes& packet = open_[rank];
    if (packet.empty()) {
      start_packet(packet, header);
      addressees_.push_back(rank);
    }
    ByteWriter(packet).put_raw(bytes);
  }

  template <typename T>
  void add_item(int rank, Header header, const T& item) {
    add(rank, header, std::as_bytes(std::span(&item, 1)));
  }

  /// The ranks that have an open packet.
  [[nodiscard]] std::span<const int> addressees() const { return addressees_; }

  /// A packet for this rank itself is held, and never reaches the link.
  void send_open();

  template <typename T>
  void send_item(int rank, Header header, const T& item) {
    add_item(rank, header, item);
    send_open();
  }

  void hold(ByteView packet) { keep(pool_.copy_of(packet)); }

  /// A held packet of this slot and step, valid until the next call.
  [[nodiscard]] std::optional<ByteView> take(std::uint32_t slot, std::uint16_t step) {
    return held_count_ == 0 ? std::nullopt : take_from(step + 1, slot);
  }
  /// A held packet of this slot for an output to pass on.
  [[nodiscard]] std::optional<ByteView> take_relay(std::uint32_t slot) {
    return held_count_ == 0 ? std::nullopt : take_from(0, slot);
  }
  [[nodiscard]] std::optional<Header> any_held() const;

  Scratch outbox;
  Scratch remote;
  /// Who sent each message of the outbox, when a trace or a relay needs to know.
  std::vector<Address> senders;
  /// The messages of a round that the next one answers.
  Bytes answered;
  /// The messages that this rank gave another to relay, and relayed for another, in this slot.
  std::uint32_t relays_sent = 0;
  std::uint32_t relays_passed = 0;

 private:
  void keep(Bytes&& packet);
  std::optional<ByteView> take_from(std::size_t shelf, std::uint32_t slot);

  Link& link_;
  int rank_;
  std::vector<Bytes> open_;
  std::vector<int> addressees_;
  /// Shelf 0 has the relay packets, and shelf s + 1 those of step s.
  std::vector<std::vector<Bytes>> shelves_;
  std::size_t held_count_ = 0;
  Bytes taken_;
  BufferPool pool_;
};

}  // namespace serenade::fabric
