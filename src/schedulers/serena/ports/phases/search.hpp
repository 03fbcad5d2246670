// The binary search on a non-ouroboros cycle (the paper's Algorithm 2). It looks for a repetition
// of the leader on the leader's own walk of 2^L hops, which gives the weight of whole laps.
#pragma once

#include <optional>

#include "schedulers/serena/ports/state.hpp"

namespace serenade::serena {

struct Search {
  static constexpr auto kPhase = "search";
  /// Makes the receiver the search administrator.
  struct Message {
    /// Red minus green from the leader to the receiver.
    Weight weight;
    /// The leader repeats within the 2^level hops before the receiver.
    std::uint32_t level;
    ShortPort to;
    std::uint16_t unused;
  };

  /// An administrator's turn ends in one of these.
  struct Turn {
    std::optional<Message> move;
    std::optional<Colour> verdict;
  };

  /// Whether an input is the one 2^L hops downstream of its leader.
  static bool starts_at(const InputPort& self) {
    return self.known()[kUp].far() == self.known()[kUp].leader();
  }

  /// The first administrator's turn, and any later one's. A Turn with neither a move nor a verdict
  /// means that the input's knowledge contradicts the message.
  static Turn start(const Context& context, const InputPort& self);
  static Turn receive(const InputPort& self, const Message& message);

  static unsigned bits(const Context& context, const Message& /*message*/) {
    return context.weight_bits() + ceil_log2(context.levels);
  }
  static std::string describe(const Message& message) {
    return fmt::format("level {}, red minus green {}", message.level, message.weight);
  }
};

}  // namespace serenade::serena
