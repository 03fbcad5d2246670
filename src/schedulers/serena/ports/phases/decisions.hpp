// The leaders report their colours, and the controller broadcasts them all to every input.
#pragma once

#include <algorithm>
#include <span>

#include "schedulers/serena/ports/state.hpp"

namespace serenade::serena {

struct Report {
  static constexpr auto kPhase = "report";
  struct Message {
    ShortPort to;
    Decision decision;
  };

  static Message of(const InputPort& leader, Colour colour) {
    return {0, {shorten(leader.id), colour == Colour::kRed}};
  }

  static void receive(Controller& self, const Message& message) {
    self.decisions.push_back(message.decision);
  }

  static unsigned bits(const Context& context, const Message& /*message*/) {
    return context.identity_bits() + 1;
  }
  static std::string describe(const Message& message) {
    return fmt::format("leader {} takes {}", message.decision.leader,
                       message.decision.is_red != 0 ? "red" : "green");
  }
};

struct Broadcast {
  static constexpr auto kPhase = "broadcast";
  /// In order of leader.
  using Message = std::span<const Decision>;

  static Message compose(Controller& self) {
    std::sort(self.decisions.begin(), self.decisions.end(),
              [](Decision a, Decision b) { return a.leader < b.leader; });
    return self.decisions;
  }

  /// For an input that has not halted; the others ignore it. Returns false if its leader's decision
  /// is not there. The list has one per non-ouroboros cycle, which is O(log N) on average.
  static bool receive(const InputPort& self, Message decisions) {
    const Port leader = self.known()[kUp].leader();
    constexpr unsigned kMissing = 2;
    unsigned is_red = kMissing;
    for (const Decision& decision : decisions) {
      const unsigned its_colour = decision.is_red;
      is_red = decision.leader == leader ? its_colour : is_red;
    }
    self.colour = static_cast<Colour>(is_red & 1);
    return is_red != kMissing;
  }

  static unsigned bits(const Context& context, Message decisions) {
    return static_cast<unsigned>(decisions.size()) * (context.identity_bits() + 1);
  }
  static std::string describe(Message decisions) {
    std::string text;
    for (const Decision decision : decisions) {
      text += (text.empty() ? "" : ", ") + Report::describe({0, decision});
    }
    return text;
  }
};

}  // namespace serenade::serena
