// Populating: input k introduces the k-th unmatched output to the k-th unmatched input.
#pragma once

#include <concepts>

#include "schedulers/serena/ports/state.hpp"

namespace serenade::serena {

inline bool is_broker(const InputPort& self) {
  return self.id < self.standing.total;
}

struct Register {
  static constexpr auto kPhase = "broker";
  static constexpr Traits kTraits{
      .route = {.from = kBothSides, .to = kInputs, .names_sender = true}, .lists_senders = true};
  struct Message {
    ShortPort to;
    ShortPort identity;
    std::uint32_t is_output;
  };

  static bool sends(const auto& self) { return is_unmatched(self); }

  template <typename Self>
  static void send(const Context& /*context*/, const Self& self, Outbox<Message>& out) {
    out.send({shorten(self.standing.before), shorten(self.id), std::same_as<Self, OutputPort>});
  }

  static unsigned expects(const Context& /*context*/, const InputPort& self) {
    return is_broker(self) ? 2 : 0;
  }

  static void receive(const Context& /*context*/, const InputPort& self, const Message& message) {
    self.brokered[message.is_output] = message.identity;
  }

  static unsigned bits(const Context& context, const Message& /*message*/) {
    return context.identity_bits();
  }
  static std::string describe(const Message& message) {
    return fmt::format("{} {} is unmatched", message.is_output != 0 ? "output" : "input",
                       message.identity);
  }
};

struct Introduce {
  static constexpr auto kPhase = "broker";
  static constexpr Traits kTraits{.route = {kInputs, kInputs}, .concluding = kInputs};
  struct Message {
    ShortPort to;
    ShortPort output;
  };

  static void send(const Context& /*context*/, const InputPort& self, Outbox<Message>& out) {
    if (is_broker(self)) {
      out.send({self.brokered[0], self.brokered[1]});
    }
  }

  static unsigned expects(const Context& /*context*/, const InputPort& self) {
    return is_unmatched(self) ? 1 : 0;
  }

  static void receive(const Context& /*context*/, const InputPort& self, const Message& message) {
    self.red = message.output;
  }

  // HostedPorts concludes it, by weighing the edges of all its inputs at once.

  static unsigned bits(const Context& context, const Message& /*message*/) {
    return context.identity_bits();
  }
  static std::string describe(const Message& message) {
    return fmt::format("your red output is {}", message.output);
  }
};

}  // namespace serenade::serena
