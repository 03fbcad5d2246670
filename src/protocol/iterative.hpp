// The request, grant and accept rounds of iSLIP and iLQF. An input's `green` is its match so far.
#pragma once

#include <algorithm>

#include "protocol/round.hpp"

namespace serenade::protocol {

/// iSLIP: a port prefers the nearest contender from its pointer on.
struct NearestToPointer {
  static constexpr bool kUsesLengths = false;

  static std::uint64_t priority(const Context& context, Port pointer, Port contender) {
    const Port ports = context.settings.ports;
    const Port distance = contender - pointer + (contender < pointer ? ports : 0);
    return std::uint64_t{ports - distance} << 16 | (contender ^ 0xffffU);
  }
  static std::uint64_t of_request(const Context& context, const OutputPort& self, Port input,
                                  Length /*length*/) {
    return priority(context, self.pointer, input);
  }
  static std::uint64_t of_grant(const Context& context, const InputPort& self, Port output) {
    return priority(context, self.pointer, output);
  }
  static void matched(const Context& context, ShortPort& pointer, Port partner) {
    if (context.level == 0) {
      pointer = shorten((partner + 1) % context.settings.ports);
    }
  }
};

/// iLQF: a port prefers the longest queue.
struct LongestFirst {
  static constexpr bool kUsesLengths = true;

  static std::uint64_t of_request(const Context& context, const OutputPort& self, Port input,
                                  Length length) {
    return context.order.priority(length, input, self.id, input);
  }
  static std::uint64_t of_grant(const Context& context, const InputPort& self, Port output) {
    return context.order.priority(self.queues.length(output), self.id, output, output);
  }
  static void matched(const Context& /*context*/, ShortPort& /*pointer*/, Port /*partner*/) {}
};

template <typename Preference>
struct Request {
  static constexpr Phase kPhase = Phase::kRequest;
  struct Message {
    ShortPort to;
    ShortPort from;
    Length weight;
  };

  static std::size_t fan_out(const Context& context, const InputPort& /*self*/) {
    return context.settings.ports;
  }

  static void send(const Context& context, InputPort& self, Outbox<Message>& out) {
    if (context.level == 0) {
      self.green = kNoPort;
    }
    if (self.green == kNoPort) {
      for (const auto [output, length] : self.queues.non_empty()) {
        out.send({shorten(output), shorten(self.id), Preference::kUsesLengths ? length : 0});
      }
    }
  }

  static void receive(const Context& context, OutputPort& self, const Message& message) {
    if (!self.is_accepted) {
      self.best =
          std::max(self.best, Preference::of_request(context, self, message.from, message.weight));
    }
  }

  static unsigned bits(const Context& context, const Message& /*message*/) {
    return Preference::kUsesLengths ? context.weight_bits() : 1;
  }
  static std::string describe(const Message& message) {
    return Preference::kUsesLengths ? fmt::format("weight {}", message.weight) : "request";
  }
};

/// A grant or an accept says nothing but that it was sent.
struct Signal {
  struct Message {
    ShortPort to;
    ShortPort from;
  };

  static unsigned bits(const Context& /*context*/, const Message& /*message*/) { return 1; }
  static std::string describe(const Message& /*message*/) { return "yes"; }
};

template <typename Preference>
struct Grant : Signal {
  static constexpr Phase kPhase = Phase::kGrant;

  static void send(const Context& /*context*/, OutputPort& self, Outbox<Message>& out) {
    out.send_if(self.best != 0, {shorten(EdgeOrder::contender(self.best)), shorten(self.id)});
    self.best = 0;
  }

  static void receive(const Context& context, InputPort& self, const Message& message) {
    self.best = std::max(self.best, Preference::of_grant(context, self, message.from));
  }
};

template <typename Preference>
struct Accept : Signal {
  static constexpr Phase kPhase = Phase::kAccept;

  static void send(const Context& context, InputPort& self, Outbox<Message>& out) {
    if (self.best != 0) {
      self.green = EdgeOrder::contender(self.best);
      self.best = 0;
      Preference::matched(context, self.pointer, self.green);
      out.send({shorten(self.green), shorten(self.id)});
    }
  }

  static void receive(const Context& context, OutputPort& self, const Message& message) {
    self.is_accepted = true;
    Preference::matched(context, self.pointer, message.from);
  }
};

}  // namespace serenade::protocol
