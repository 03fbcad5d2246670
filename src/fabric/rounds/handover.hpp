// A short cut for a round in one process: each message is counted and handed to its receiver as it
// is sent, with no outbox in between. A port still sees nothing but itself and the message.
//
// Counting down each port's expected messages would cost too much here. So each port has a random
// mark, which is added for a message that it expects and subtracted for one that it gets. The sum
// is 0 if every count is right, and otherwise only by a chance near 2^-64.
//
// Beyond what a PortArrays has, the ports' host needs hosted(role) and may_overflow(context).
#pragma once

#include <algorithm>

#include "core/random.hpp"
#include "core/tuning/hints.hpp"
#include "fabric/rounds/round.hpp"

namespace serenade::fabric {

/// Turns the short cut on, if it applies.
inline void allow_handover(Wires& wires) {
  wires.hands_over = wires.placement.ranks() == 1;
  RandomSequence random(0);
  for (Tally& tally : wires.ledger.tallies) {
    tally.marks.resize(wires.hands_over ? tally.range.size() : 0);
    std::generate(tally.marks.begin(), tally.marks.end(), [&random] { return random.next(); });
  }
}

/// Stands in for an Outbox.
template <typename R, typename Hosted>
class Handover {
 public:
  using Message = typename R::Message;
  using Context = typename Hosted::Context;

  Handover(const Wires& wires, Hosted& ports, const Context& context)
      : may_overflow(R::kTraits.has_weight && ports.may_overflow(context)),
        context_(context),
        weights_(wires.settings.weight_bits),
        receivers_(ports.template view<R, kReceiver>(context)),
        outputs_(ports.template view<R, kOutput>(context)),
        marks_(wires.ledger.tallies[kReceiver].marks.data()),
        output_marks_(wires.ledger.tallies[kOutput].marks.data()) {}

  void send(const Message& message) {
    const std::size_t to = message.to;
    ++count;
    extra_bits_ += R::bits(context_, message) - plain_bits();
    if constexpr (R::kTraits.has_weight) {
      overflows_ += may_overflow && weights_.overflows(message.weight) ? 1 : 0;
    }
    if constexpr (R::kTraits.route.to == kBothSides) {
      if (message.to_output != 0) {
        balance = opaque(balance - output_marks_[to]);
        R::receive(context_, outputs_[to], message);
        return;
      }
    }
    balance = opaque(balance - marks_[to]);
    R::receive(context_, receivers_[to], message);
  }

  [[nodiscard]] stats::PhaseCount sent() const {
    return {count, count * plain_bits() + extra_bits_, overflows_};
  }

  /// If not, no weight needs a look.
  const bool may_overflow;
  std::uint64_t count = 0;
  /// The marks of the ports that expect a message, minus those of the ports that got one.
  std::uint64_t balance = 0;

 private:
  static constexpr Role kReceiver = first_of(R::kTraits.route.to);
  template <Role kRole>
  using View = decltype(std::declval<Hosted&>().template view<R, kRole>(std::declval<Context>()));

  /// Most rounds' messages all have this size, and the compiler then adds nothing up for it.
  [[nodiscard]] std::uint64_t plain_bits() const { return R::bits(context_, Message{}); }

  const Context& context_;
  WeightRange weights_;
  View<kReceiver> receivers_;
  View<kOutput> outputs_;
  const std::uint64_t* marks_;
  const std::uint64_t* output_marks_;
  std::uint64_t extra_bits_ = 0;
  std::uint64_t overflows_ = 0;
};

/// Has the ports of one role say what they expect, and send.
template <typename R, Role kRole, typename Hosted>
stats::PhaseCount hand_over(Wires& wires, Hosted& ports, unsigned level, std::uint64_t& balance) {
  typename Hosted::Context context = ports.context;
  context.level = level;
  if (ports.hosted(kRole).first != 0) {
    __builtin_unreachable();  // One rank has every port, and this tells the compiler so.
  }
  const auto view = ports.template view<R, kRole>(context);
  std::uint32_t* const handled = wires.ledger.tallies[kRole].handled.data();
  const std::uint64_t* const marks = wires.ledger.tallies[kRole].marks.data();
  Handover<R, Hosted> out(wires, ports, context);
  const auto take_turn = [&](auto place) {
    auto&& self = view[place];
    const std::uint64_t before = out.count;
    unsigned expected = 0;
    if constexpr (includes(R::kTraits.route.to, kRole)) {
      expected = R::expects(context, self);
      out.balance += expected * marks[place];
    }
    if constexpr (includes(R::kTraits.route.from, kRole)) {
      R::send(context, self, out);
    }
    handled[place] += expected + static_cast<std::uint32_t>(out.count - before);
  };
  compiled_both_ways(out.may_overflow,
                     [&] { ports.template for_each<R, kRole>(context, take_turn); });
  balance += out.balance;
  return out.sent();
}

}  // namespace serenade::fabric
