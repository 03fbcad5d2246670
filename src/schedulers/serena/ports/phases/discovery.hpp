// Knowledge discovery, with the early halt and the leader election (the paper's Algorithm 1).
#pragma once

#include <algorithm>

#include "schedulers/serena/ports/state.hpp"

namespace serenade::serena {

/// The colour of a cycle, from red minus green over any positive number of whole laps.
constexpr Colour colour_of_laps(Weight laps) {
  return laps >= 0 ? Colour::kRed : Colour::kGreen;
}

/// In each iteration an input hears of two walks, learns from them, and halts if it is on an
/// ouroboros cycle. Learning and `must_halt` take the same course at every input, so that a rank
/// can run them for all at once. What they give for an input that has halted is never read.
struct Discovery {
  static constexpr auto kPhase = "discovery";
  static constexpr Traits traits(fabric::Roles senders) {
    return {.route = {.from = senders, .to = kInputs, .level_word = "iteration"},
            .concluding = kInputs,
            .has_weight = true,
            .needs_no_outbox = true};
  }

  /// A knowledge set that extends the receiver's own on `side`.
  using Message = KnowledgeSet;

  static unsigned expects(const Context& /*context*/, const Explorer& /*self*/) { return 2; }

  static void receive(const Context& /*context*/, const Explorer& self, const Message& message) {
    self.heard.set(message);
  }

  /// A cycle looks the same from each of its inputs and in both directions, so the new downstream
  /// input is a repeat exactly when the upstream one is. An input meets itself no sooner than its
  /// two walks meet each other.
  static bool must_halt(const Explorer& self) { return self.meeting.has_happened(); }

  /// Two walks from here differ by whole laps; a walk out and a walk back add up to them.
  static void halt(const Context& context, const Explorer& self, const InputPort& port) {
    const KnowledgeSet other = port.log[self.meeting.iteration()][self.meeting.side()];
    port.colour = colour_of_laps(self.learnt[kDown].weight +
                                 (other.side == kUp ? other.weight : -other.weight));
    port.iterations = static_cast<std::uint8_t>(context.level + 1);
    port.has_halted = 1;
  }
};

/// Iteration 0: an output joins its red input to its green input, which is one hop of sigma.
struct FirstIteration : Discovery {
  static constexpr Traits kTraits = traits(kOutputs);

  static void send(const Context& /*context*/, const OutputPort& self, auto& out) {
    const auto [weights, inputs] = self.edges;
    out.send({weights[0], {inputs[0], 0}, 0, kDown, inputs[1]});
    out.send({weights[1], {inputs[1], 0}, 0, kUp, inputs[0]});
  }

  static void learn(const Context& context, const Explorer& self, const InputPort& port) {
    const KnowledgeSet down = self.heard[kDown];
    const KnowledgeSet up = self.heard[kUp];
    const Port lowest = std::min(up.far(), port.id);
    const bool is_heavy = std::max(up.weight, port.green_weight) > context.heavy_above;
    self.learnt.set({port.red_weight - down.weight, {down.far(), 0}, 0, kDown});
    self.learnt.set({up.weight - port.green_weight,
                     {up.far(), context.plan.elects_leaders() ? lowest : 0},
                     is_heavy,
                     kUp});
    port.iterations = static_cast<std::uint8_t>(context.levels + 1);
    port.has_halted = 0;
    port.colour = Colour::kGreen;
    port.search_moves = 0;
  }

  static unsigned bits(const Context& context, const Message& /*message*/) {
    return context.identity_bits() + context.weight_bits();
  }
  static std::string describe(const Message& message) {
    return message.side == kDown
               ? fmt::format("downstream is {}, green weight {}", message.far(), message.weight)
               : fmt::format("upstream is {}, red weight {}", message.far(), message.weight);
  }
};

/// Iterations 1 to L: each input doubles both of its walks.
struct LaterIteration : Discovery {
  static constexpr Traits kTraits = traits(kInputs);

  [[gnu::always_inline]] static void send(const Context& /*context*/, const Explorer& self,
                                          auto& out) {
    KnowledgeSet down = self.known[kDown];
    KnowledgeSet up = self.known[kUp];
    down.to = shorten(up.far());
    up.to = shorten(down.far());
    out.send(down);
    out.send(up);
  }

  /// What it learns on each side: the walk that came continues its own. Only at an input that has
  /// halted can the sum wrap.
  static KnowledgeSet join(const KnowledgeSet& own, const KnowledgeSet& heard) {
    return {static_cast<Weight>(static_cast<std::uint64_t>(own.weight) + heard.weight),
            own.names.joined_with(heard.names), static_cast<std::uint8_t>(own.heavy | heard.heavy),
            own.side};
  }

  static std::uint64_t bits(const Context& context, const Message& message) {
    return std::uint64_t{context.identity_bits() + context.weight_bits()} +
           std::uint64_t{message.side} * context.upstream_bits;
  }
  static std::string describe(const Message& message) {
    return message.side == kDown
               ? fmt::format("walk down to {}, red minus green {}", message.far(), message.weight)
               : fmt::format("walk from {}, red minus green {}, lowest {}", message.far(),
                             message.weight, message.leader());
  }
};

}  // namespace serenade::serena
