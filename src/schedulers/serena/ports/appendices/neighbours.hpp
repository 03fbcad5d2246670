// MIX's rounds of small messages, between the inputs that are one hop apart on a cycle.
#pragma once

#include <cmath>

#include "schedulers/serena/appendices/draws.hpp"
#include "schedulers/serena/ports/phases/discovery.hpp"

namespace serenade::serena {

/// Both are known after discovery's iteration 0.
inline ShortPort neighbour(const InputPort& self, Side side) {
  return shorten(self.log[0][side].far());
}
inline Weight gain_of(const InputPort& self) {
  return self.log[0][kDown].weight;
}

inline constexpr fabric::Route kAlongCycles{.from = kInputs, .to = kInputs, .level_word = "round"};

/// Every input's walk moves one hop downstream. All the walks of a cycle end in the same round.
struct Walk {
  static constexpr auto kPhase = "walk";
  static constexpr Traits kTraits{.route = kAlongCycles, .has_weight = true};
  struct Message {
    /// The gains from the origin to the sender.
    Weight weight;
    ShortPort to;
    ShortPort origin;
    std::uint32_t unused;
  };

  static void start(const Context& /*context*/, const InputPort& self) {
    self.held = gain_of(self);
    self.held_for = shorten(self.id);
  }

  static void send(const Context& /*context*/, const InputPort& self, Outbox<Message>& out) {
    out.send_if(self.has_halted == 0, {self.held, neighbour(self, kDown), self.held_for, 0});
  }

  static unsigned expects(const Context& /*context*/, const InputPort& self) {
    return self.has_halted != 0 ? 0 : 1;
  }

  static void receive(const Context& /*context*/, const InputPort& self, const Message& message) {
    self.held = message.weight + gain_of(self);
    self.held_for = message.origin;
    if (message.origin == self.id) {
      self.has_halted = 1;
      self.colour = colour_of_laps(message.weight);
    }
  }

  static unsigned bits(const Context& context, const Message& /*message*/) {
    return context.identity_bits() + context.weight_bits();
  }
  static std::string describe(const Message& message) {
    return fmt::format("walk from {}, red minus green {}", message.origin, message.weight);
  }
};

/// Each input sends its gain to a neighbour, and two that pick each other take their mean.
struct Gossip {
  static constexpr auto kPhase = "gossip";
  static constexpr Traits kTraits{.route = kAlongCycles, .has_weight = true};
  struct Message {
    /// The gain, rounded down, and the rest in units of 2^-32.
    Weight weight;
    std::uint32_t fraction;
    ShortPort to;
    ShortPort from;
  };

  static void start(const Context& context, const InputPort& self) {
    self.held = gain_of(self) << gain_places(context.levels);
  }

  static void send(const Context& context, const InputPort& self, Outbox<Message>& out) {
    const unsigned places = gain_places(context.levels);
    self.held_for = neighbour(self, pick_of(context, self.id));
    out.send({self.held >> places, static_cast<std::uint32_t>(self.held << (32 - places)),
              self.held_for, shorten(self.id)});
  }

  /// A pick follows from the seed, so an input need not time its neighbours' silence.
  static unsigned expects(const Context& context, const InputPort& self) {
    const ShortPort down = neighbour(self, kDown);
    const ShortPort up = neighbour(self, kUp);
    return down == up
               ? 1
               : (pick_of(context, down) == kUp ? 1 : 0) + (pick_of(context, up) == kDown ? 1 : 0);
  }

  /// The higher input gets an odd unit, which keeps the sum.
  static void receive(const Context& context, const InputPort& self, const Message& message) {
    const unsigned places = gain_places(context.levels);
    const Weight other = message.weight << places | message.fraction >> (32 - places);
    const Weight odd = self.id > message.from ? self.held | other : self.held & other;
    const Weight mean = (self.held >> 1) + (other >> 1) + (odd & 1);
    self.held = message.from == self.held_for ? mean : self.held;
  }

  static unsigned bits(const Context& context, const Message& /*message*/) {
    return context.weight_bits() + gain_places(context.levels);
  }
  static std::string describe(const Message& message) {
    return fmt::format("gain {:.6g}",
                       static_cast<double>(message.weight) + std::ldexp(message.fraction, -32));
  }

 private:
  static Side pick_of(const Context& context, Port input) {
    return picks_downstream(context.samples, input, context.level) ? kDown : kUp;
  }
};

/// An input's colour is red for as long as it has heard of no vote for green.
struct Vote {
  static constexpr auto kPhase = "vote";
  static constexpr Traits kTraits{.route = kAlongCycles};
  struct Message {
    ShortPort to;
    std::uint16_t is_red;
  };

  /// Red above -1/(2N): halfway between a tie and the least mean gain by which green can win.
  static void start(const Context& context, const InputPort& self) {
    const Wide one = Wide{1} << gain_places(context.levels);
    const bool is_red =
        self.held >= 0 || (0 - static_cast<Wide>(self.held)) * 2 * context.ports < one;
    self.colour = is_red ? Colour::kRed : Colour::kGreen;
  }

  static void send(const Context& /*context*/, const InputPort& self, Outbox<Message>& out) {
    for (const Side side : {kDown, kUp}) {
      out.send({neighbour(self, side), self.colour == Colour::kRed});
    }
  }

  static unsigned expects(const Context& /*context*/, const InputPort& /*self*/) { return 2; }

  static void receive(const Context& /*context*/, const InputPort& self, const Message& message) {
    self.colour = message.is_red != 0 ? self.colour : Colour::kGreen;
  }

  static unsigned bits(const Context& /*context*/, const Message& /*message*/) { return 1; }
  static std::string describe(const Message& message) {
    return message.is_red != 0 ? "all for red so far" : "some input is for green";
  }
};

}  // namespace serenade::serena
