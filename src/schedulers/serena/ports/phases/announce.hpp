// Each input tells its red output and its green output who it is and what the edge weighs.
#pragma once

#include "schedulers/serena/ports/state.hpp"

namespace serenade::serena {

struct Announce {
  static constexpr auto kPhase = "announce";
  static constexpr Traits kTraits{.route = {.from = kInputs, .to = kOutputs, .names_sender = true},
                                  .has_weight = true,
                                  .needs_no_outbox = true};
  struct Message {
    Weight weight;
    ShortPort to;
    ShortPort from;
    std::uint32_t is_red;
  };

  static void send(const Context& /*context*/, const InputPort& self, auto& out) {
    out.send({self.red_weight, shorten(self.red), shorten(self.id), 1});
    out.send({self.green_weight, shorten(self.green), shorten(self.id), 0});
  }

  static unsigned expects(const Context& /*context*/, const OutputPort& /*self*/) { return 2; }

  static void receive(const Context& /*context*/, const OutputPort& self, const Message& message) {
    self.edges.weights[message.is_red] = message.weight;
    self.edges.inputs[message.is_red] = message.from;
  }

  static unsigned bits(const Context& context, const Message& /*message*/) {
    return context.identity_bits() + context.weight_bits() + 1;
  }
  static std::string describe(const Message& message) {
    return fmt::format("{} edge of weight {}", message.is_red != 0 ? "red" : "green",
                       message.weight);
  }
};

}  // namespace serenade::serena
