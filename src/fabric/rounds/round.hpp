// A round that is compiled into the engine, for speed. It is a struct of static functions that see
// one port and one message at a time:
//
//   send(context, self, outbox)   what a port sends, from its own state
//   receive(context, self, m)     commutative, since messages come in any order
//   bits(context, m)              the content's size in a minimal encoding
//   describe(m)                   the content in words
//
// `Message` is plain data whose `to` is the receiver's number. Traits says what else the round has,
// and then it must have it: nothing is skipped because its name was not found.
#pragma once

#include <concepts>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "core/tuning/hints.hpp"
#include "core/tuning/huge_pages.hpp"
#include "fabric/rounds/carrier.hpp"
#include "fabric/rounds/program.hpp"

namespace serenade::fabric {

struct Traits {
  /// A foreseen round has expects(context, self). In one to kBothSides, a message has `to_output`.
  Route route;
  /// The ports that have conclude(context, self), which runs once all their messages have come.
  /// The ports' host must then have conclude<R>(context), which runs it for them all.
  Roles concluding = kNobody;
  /// Whether a message has a `weight`, which may overflow.
  bool has_weight = false;
  /// Whether it has fan_out(context, self): the most that a port sends, if not kDefaultFanOut.
  bool has_fan_out = false;
  /// Whether it has sends(self), and only the ports for which that holds are asked to send. The
  /// ports' host must then have senders<R, role>(), which lists their places.
  bool lists_senders = false;
  /// Whether the next round answers each of its messages. That one has a type `Question`, and
  /// answer(context, self, question) in place of `send`.
  bool is_answered = false;
  bool answers = false;
  /// A promise that no `receive` alters what a later port then sends or expects; see handover.hpp.
  bool needs_no_outbox = false;
};

template <typename R, typename Context>
concept CompiledRound = requires(const Context& context, const typename R::Message& message) {
  { R::kPhase } -> std::convertible_to<std::string_view>;
  { R::kTraits } -> std::convertible_to<Traits>;
  { message.to } -> std::convertible_to<Port>;
  { R::bits(context, message) } -> std::unsigned_integral;
  { R::describe(message) } -> std::convertible_to<std::string>;
};

inline constexpr std::size_t kDefaultFanOut = 3;

template <typename Message>
class Outbox {
 public:
  /// The room has `size` messages already.
  Outbox(Message* room, std::size_t size) : room_(room), size_(size) {}

  void send(const Message& message) { room_[size_++] = message; }

  /// For a condition that a branch predictor would miss.
  void send_if(bool condition, const Message& message) {
    room_[size_] = message;
    size_ += opaque(std::size_t{condition});
  }

  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  Message* room_;
  std::size_t size_;
};

template <typename Visit>
__attribute__((always_inline)) inline void for_each_place(std::size_t count, Visit visit) {
#pragma GCC unroll 2
  for (std::size_t place = 0; place < count; ++place) {
    visit(place);
  }
}

struct NoController {
  Port id = 0;
};

/// The ports of one rank, as an Exchange uses them. A Context is what every port knows without
/// being told; it has the round's `level`.
template <typename ContextType, typename Input, typename Output, typename Controller = NoController>
class PortArrays : public Ports {
 public:
  using Context = ContextType;

  PortArrays(const Wires& wires, const Context& shared)
      : context(shared),
        inputs(wires.hosted(kInput).size()),
        outputs(wires.hosted(kOutput).size()),
        controllers(wires.hosted(kController).size()) {
    for (Port place = 0; place < inputs.size(); ++place) {
      inputs[place].id = wires.hosted(kInput).first + place;
    }
    for (Port place = 0; place < outputs.size(); ++place) {
      outputs[place].id = wires.hosted(kOutput).first + place;
    }
  }

  /// Indexed by place, it gives what the round's functions get as `self`.
  template <typename R, Role kRole>
  auto view(const Context& /*now*/) {
    return std::get<kRole>(std::tie(inputs, outputs, controllers)).data();
  }

  /// Calls visit(place) for each port of a role that takes part in the round.
  template <typename R, Role kRole, typename Visit>
  __attribute__((always_inline)) void for_each(const Context& /*now*/, Visit visit) {
    for_each_place(std::get<kRole>(std::tie(inputs, outputs, controllers)).size(), visit);
  }

  Context context;
  HugeVector<Input> inputs;
  HugeVector<Output> outputs;
  /// None or one.
  std::vector<Controller> controllers;
};

/// The price of one message, without its count.
template <typename R, typename Context>
__attribute__((always_inline)) inline void add_price(const Context& context, WeightRange weights,
                                                     const typename R::Message& message,
                                                     stats::PhaseCount& sum) {
  sum.bits += R::bits(context, message);
  if constexpr (R::kTraits.has_weight) {
    sum.overflows += weights.overflows(message.weight) ? 1 : 0;
  }
}

}  // namespace serenade::fabric
