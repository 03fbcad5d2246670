#include "fabric/post.hpp"

#include <utility>

namespace serenade::fabric {

void Post::send_open() {
  for (const int rank : addressees_) {
    Bytes& packet = open_[rank];
    if (rank == rank_) {
      keep(std::exchange(packet, pool_.take()));
    } else {
      link_.send(rank, packet);
    }
    packet.clear();
  }
  addressees_.clear();
}

void Post::keep(Bytes&& packet) {
  const Header header = header_of(packet);
  const std::size_t shelf = header.kind == PacketKind::kRelay ? 0 : header.step + 1;
  if (shelves_.size() <= shelf) {
    shelves_.resize(shelf + 1);
  }
  shelves_[shelf].push_back(std::move(packet));
  ++held_count_;
}

std::optional<ByteView> Post::take_from(std::size_t shelf, std::uint32_t slot) {
  if (shelf >= shelves_.size()) {
    return std::nullopt;
  }
  std::vector<Bytes>& packets = shelves_[shelf];
  for (auto packet = packets.rbegin(); packet != packets.rend(); ++packet) {
    if (header_of(*packet).slot == slot) {
      taken_.swap(*packet);
      packet->swap(packets.back());
      pool_.give_back(std::move(packets.back()));
      packets.pop_back();
      --held_count_;
      return taken_;
    }
  }
  return std::nullopt;
}

std::optional<Header> Post::any_held() const {
  for (const std::vector<Bytes>& packets : shelves_) {
    if (!packets.empty()) {
      return header_of(packets.front());
    }
  }
  return std::nullopt;
}

}  // namespace serenade::fabric
