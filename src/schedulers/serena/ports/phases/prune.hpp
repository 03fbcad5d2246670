// Pruning: each output keeps the heaviest of the edges proposed to it.
#pragma once

#include "schedulers/serena/ports/state.hpp"

namespace serenade::serena {

struct Propose {
  static constexpr auto kPhase = "propose";
  static constexpr Traits kTraits{.route = {.from = kInputs, .to = kOutputs, .is_foreseen = false},
                                  .has_weight = true,
                                  .lists_senders = true,
                                  .is_answered = true};
  struct Message {
    ShortPort to;
    ShortPort from;
    Length weight;
  };

  static bool sends(const InputPort& self) { return self.proposed.length != 0; }

  static void send(const Context& /*context*/, const InputPort& self, Outbox<Message>& out) {
    out.send({shorten(self.proposed.output), shorten(self.id), self.proposed.length});
  }

  static void receive(const Context& context, const OutputPort& self, const Message& message) {
    context.order.keep_better(self.longest, self.winner, message.weight, message.from, self.id);
  }

  static unsigned bits(const Context& context, const Message& /*message*/) {
    return context.weight_bits();
  }
  static std::string describe(const Message& message) {
    return fmt::format("weight {}", message.weight);
  }
};

struct Reply {
  static constexpr auto kPhase = "reply";
  static constexpr Traits kTraits{.route = {kOutputs, kInputs}, .answers = true};
  using Question = Propose::Message;
  struct Message {
    ShortPort to;
    std::uint16_t is_accepted;
  };

  static Message answer(const Context& /*context*/, const OutputPort& self,
                        const Question& proposal) {
    return {proposal.from, self.winner == proposal.from};
  }

  static unsigned expects(const Context& /*context*/, const InputPort& self) {
    return self.proposed.length != 0 ? 1 : 0;
  }

  static void receive(const Context& /*context*/, const InputPort& self, const Message& message) {
    self.red = self.proposed.output | (Port{message.is_accepted} - 1);  // kNoPort if refused
  }

  static unsigned bits(const Context& /*context*/, const Message& /*message*/) { return 1; }
  static std::string describe(const Message& message) {
    return message.is_accepted != 0 ? "accepted" : "refused";
  }
};

}  // namespace serenade::serena
