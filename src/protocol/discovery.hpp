// Knowledge discovery, with the early halt and the leader election (the paper's Algorithm 1).
#pragma once

#include <algorithm>

#include "protocol/round.hpp"

namespace serenade::protocol {

/// The colour of a cycle, from red minus green over any positive number of whole laps.
constexpr Colour colour_of_laps(Weight laps) {
  return laps >= 0 ? Colour::kRed : Colour::kGreen;
}

struct Discovery {
  static constexpr Phase kPhase = Phase::kDiscovery;
  /// A knowledge set that extends the receiver's own on `side`.
  using Message = KnowledgeSet;

  static unsigned expects(const Context& /*context*/, const InputPort& /*self*/) { return 2; }

  /// The halt check. A cycle looks the same from each of its inputs and in both directions, so
  /// the new downstream input is a repeat exactly when the upstream one is.
  static void learn(unsigned iteration, InputPort& self, const Knowledge& known) {
    const KnowledgeSet& down = known[kDown];
    const KnowledgeSet& up = known[kUp];
    self.log[iteration] = known;
    self.iterations = static_cast<std::uint8_t>(iteration + 1);
    const unsigned place = self.met.find(down.far, iteration);
    self.met.add(iteration, known);
    if (place == MetInputs::kNotMet && down.far != up.far) {
      return;
    }
    Weight laps = down.weight;
    if (place == MetInputs::kNotMet) {
      laps += up.weight;
    } else if (place != 0) {
      // Two walks from here differ by whole laps; a walk out and a walk back add up to them.
      const Weight earlier = self.log[place / 2 - 1][place % 2].weight;
      laps += place % 2 == kUp ? earlier : -earlier;
    }
    self.colour = colour_of_laps(laps);
    self.has_halted = true;
  }
};

/// Iteration 0: an output joins its red input to its green input, which is one hop of sigma.
struct FirstIteration : Discovery {
  static void send(const Context& /*context*/, OutputPort& self, Outbox<Message>& out) {
    const auto& [green, red] = self.edges;
    out.send({green.weight, green.input, 0, 0, kDown, red.input});
    out.send({red.weight, red.input, 0, 0, kUp, green.input});
  }

  static void receive(const Context& /*context*/, InputPort& self, const Message& message) {
    self.known[message.side] = message;
  }

  static void conclude(const Context& context, InputPort& self) {
    Knowledge known = self.known;
    auto& [down, up] = known;
    if (context.plan.elects_leaders()) {
      up.leader = std::min(up.far, shorten(self.id));
    }
    if (context.plan.tracks_heavy_edges) {
      up.heavy = std::max(up.weight, self.green_weight) > context.settings.queue_bound ? 1 : 0;
    }
    down.weight = self.red_weight - down.weight;
    up.weight -= self.green_weight;
    self.met.reset(self.id);
    self.has_halted = false;
    self.colour = Colour::kGreen;
    self.search_moves = 0;
    self.known = known;
    learn(0, self, known);
  }

  static unsigned bits(const Context& context, const Message& /*message*/) {
    return context.identity_bits() + context.weight_bits();
  }
  static std::string describe(const Message& message) {
    return message.side == kDown
               ? fmt::format("downstream is {}, green weight {}", message.far, message.weight)
               : fmt::format("upstream is {}, red weight {}", message.far, message.weight);
  }
};

/// Iterations 1 to L: each input doubles both of its walks.
struct LaterIteration : Discovery {
  static constexpr bool kOnlyDiscovering = true;

  static void send(const Context& /*context*/, InputPort& self, Outbox<Message>& out) {
    const auto& [down, up] = self.known;
    out.send(down).to = up.far;
    out.send(up).to = down.far;
  }

  static void receive(const Context& /*context*/, InputPort& self, const Message& message) {
    KnowledgeSet& walk = self.known[message.side];
    walk.weight += message.weight;
    walk.far = message.far;
    walk.leader = std::min(walk.leader, message.leader);
    walk.heavy |= message.heavy;
  }

  static void conclude(const Context& context, InputPort& self) {
    learn(context.level, self, self.known);
  }

  static unsigned bits(const Context& context, const Message& message) {
    const unsigned election = (context.plan.elects_leaders() ? context.identity_bits() : 0) +
                              (context.plan.tracks_heavy_edges ? 1 : 0);
    return context.identity_bits() + context.weight_bits() + message.side * election;
  }
  static std::string describe(const Message& message) {
    return message.side == kDown
               ? fmt::format("walk down to {}, red minus green {}", message.far, message.weight)
               : fmt::format("walk from {}, red minus green {}, lowest {}", message.far,
                             message.weight, message.leader);
  }
};

}  // namespace serenade::protocol
