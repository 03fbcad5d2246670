// Central SERENA. The controller holds no queue lengths, so it asks twice: first for proposals,
// then, once it knows the red matching, for the weights.
#pragma once

#include "schedulers/serena/ports/phases/broker.hpp"
#include "schedulers/serena/ports/state.hpp"

namespace serenade::serena {

struct ToController {
  static unsigned expects(const Context& context, const Controller& /*self*/) {
    return context.ports;
  }
};

struct FromController {
  static constexpr Traits kTraits{.route = {kTheController, kInputs}, .has_fan_out = true};

  static std::size_t fan_out(const Context& context, const Controller& /*self*/) {
    return context.ports;
  }
  static unsigned expects(const Context& /*context*/, const InputPort& /*self*/) { return 1; }
};

struct SubmitProposal : ToController {
  static constexpr auto kPhase = "propose";
  static constexpr Traits kTraits{
      .route = {kInputs, kTheController}, .concluding = kTheController, .has_weight = true};
  struct Message {
    Port to;
    Port from;
    Port output;
    /// 0 for no proposal.
    Length weight;
  };

  static void send(const Context& /*context*/, const InputPort& self, Outbox<Message>& out) {
    out.send({0, self.id, self.proposed.output, self.proposed.length});
  }

  static void receive(const Context& context, Controller& self, const Message& message) {
    if (message.weight != 0) {
      self.best[message.output] = std::max(
          self.best[message.output],
          context.order.priority(message.weight, message.from, message.output, message.from));
    }
  }

  /// Prunes and populates.
  static void conclude(const Context& context, Controller& self);

  static unsigned bits(const Context& context, const Message& message) {
    return 1 + (message.weight != 0 ? context.identity_bits() + context.weight_bits() : 0);
  }
  static std::string describe(const Message& message) {
    return message.weight == 0
               ? "no proposal"
               : fmt::format("output {}, weight {}", message.output, message.weight);
  }
};

struct AssignRed : FromController {
  static constexpr auto kPhase = "reply";
  using Message = Introduce::Message;

  static void send(const Context& context, Controller& self, Outbox<Message>& out) {
    for (Port input = 0; input < context.ports; ++input) {
      out.send({shorten(input), shorten(self.red[input])});
    }
  }

  static void receive(const Context& /*context*/, const InputPort& self, const Message& message) {
    self.red = message.output;
    self.red_weight = self.queues.length(self.red);
    self.green_weight = self.queues.length(self.green);
  }

  static unsigned bits(const Context& context, const Message& /*message*/) {
    return context.identity_bits();
  }
  static std::string describe(const Message& message) { return Introduce::describe(message); }
};

struct SubmitWeights : ToController {
  static constexpr auto kPhase = "announce";
  static constexpr Traits kTraits{
      .route = {kInputs, kTheController}, .concluding = kTheController, .has_weight = true};
  struct Message {
    /// The input's red edge minus its green edge.
    Weight weight;
    Port to;
    Port from;
  };

  static void send(const Context& /*context*/, const InputPort& self, Outbox<Message>& out) {
    out.send({self.red_weight - self.green_weight, 0, self.id});
  }

  static void receive(const Context& /*context*/, Controller& self, const Message& message) {
    self.surplus[message.from] = message.weight;
  }

  /// Merges.
  static void conclude(const Context& context, Controller& self);

  static unsigned bits(const Context& context, const Message& /*message*/) {
    return context.weight_bits();
  }
  static std::string describe(const Message& message) {
    return fmt::format("red minus green {}", message.weight);
  }
};

struct AssignColour : FromController {
  static constexpr auto kPhase = "broadcast";
  struct Message {
    ShortPort to;
    std::uint16_t is_red;
  };

  static void send(const Context& context, Controller& self, Outbox<Message>& out) {
    for (Port input = 0; input < context.ports; ++input) {
      out.send({shorten(input), self.green[input] == self.red[input]});
    }
  }

  static void receive(const Context& /*context*/, const InputPort& self, const Message& message) {
    self.colour = message.is_red != 0 ? Colour::kRed : Colour::kGreen;
  }

  static unsigned bits(const Context& /*context*/, const Message& /*message*/) { return 1; }
  static std::string describe(const Message& message) {
    return message.is_red != 0 ? "take red" : "take green";
  }
};

}  // namespace serenade::serena
