// Sorts a round's messages into those that stay on a rank and a packet for each other rank.
#pragma once

#include <cstddef>
#include <span>

#include "core/lanes.hpp"
#include "fabric/post.hpp"
#include "fabric/round_traits.hpp"

namespace serenade::fabric {

/// Returns the messages that stay. The caller sends the packets.
template <typename Round, typename Message>
std::span<Message> pack_remote(const Site& site, Post& post, Header header,
                               std::span<Message> messages) {
  static_assert(sizeof(Message) == 4 || sizeof(Message) == 8 || sizeof(Message) == 16);
  // A round that reaches both sides keeps each message on its own, which this rank hosts.
  const Role role = ReachesBothSides<Round> && !site.hosts(kInput) ? kOutput : kReceiverOf<Round>;
  Message* const room = post.remote.room_for<Message>(messages.size() + kLanes);
  const std::size_t staying =
      split_records(std::as_writable_bytes(messages), {sizeof(Message), offsetof(Message, to)},
                    site.tallies[role].range, reinterpret_cast<std::byte*>(room)) /
      sizeof(Message);
  const std::span leaving(room, messages.size() - staying);
  if (site.placement.ranks() == 2 && !leaving.empty()) {
    post.add(1 - site.rank, header, std::as_bytes(leaving));
  } else {
    for (const Message& message : leaving) {
      post.add_item(site.placement.rank_of(destination_of<Round>(message)), header, message);
    }
  }
  return messages.first(staying);
}

}  // namespace serenade::fabric
