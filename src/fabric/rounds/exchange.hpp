// Runs a compiled round for all the ports of a rank. A port sees nothing but itself and the
// message, also when the sender is on the same rank.
#pragma once

#include <cstddef>
#include <span>

#include "core/tuning/vectorize.hpp"
#include "fabric/rounds/handover.hpp"
#include "fabric/rounds/round.hpp"

namespace serenade::fabric {

template <typename R, typename Context>
stats::PhaseCount price_of(const Context& context, WeightRange weights,
                           std::span<const typename R::Message> messages) {
  return vectorized([&context, weights, messages] {
    stats::PhaseCount sum{.count = messages.size()};
    for (const auto& message : messages) {
      add_price<R>(context, weights, message, sum);
    }
    return sum;
  });
}

/// `Hosted` is a PortArrays, or has the same members.
template <typename R, typename Hosted>
  requires CompiledRound<R, typename Hosted::Context>
class Exchange : public Carrier {
 public:
  using Message = typename R::Message;

  Exchange(const StepPlace& place, Hosted& ports)
      : Carrier(place, R::kPhase, kRoute, sizeof(Message), offsetof(Message, to)), ports_(ports) {}

  void begin() override {
    if constexpr (R::kTraits.needs_no_outbox) {
      if (wires_.hands_over && wires_.fault.kind == Fault::Kind::kNone && !needs_senders()) {
        hand_over_all();
        return;
      }
    }
    send(fill_outbox());
  }

  [[nodiscard]] Address destination(const std::byte* message) const final {
    if constexpr (kRoute.to == kBothSides) {
      return {load<Message>(message).to_output != 0 ? kOutput : kInput, load<Message>(message).to};
    }
    return Carrier::destination(message);
  }

  [[nodiscard]] stats::PhaseCount price(const std::byte* message) const final {
    stats::PhaseCount sum{.count = 1};
    add_price<R>(now(), WeightRange(wires_.settings.weight_bits), load<Message>(message), sum);
    return sum;
  }

  [[nodiscard]] std::string describe(const std::byte* message) const final {
    return R::describe(load<Message>(message));
  }

 protected:
  /// Has every port send and say what it expects, and books the messages. There is room for one
  /// more.
  std::span<Message> fill_outbox() {
    expected_ = 0;
    count_ = 0;
    wires_.senders.clear();
    if constexpr (R::kTraits.answers) {
      answer_each();
    } else if constexpr (R::kTraits.is_answered) {
      wires_.delivered.clear();
    }
    send_and_expect<kInput>();
    send_and_expect<kOutput>();
    send_and_expect<kController>();
    const std::span messages(wires_.outbox.room_for<Message>(count_ + 1), count_);
    wires_.ledger.book(account, round_,
                       price_of<R>(now(), WeightRange(wires_.settings.weight_bits), messages));
    return messages;
  }

  void send(std::span<Message> messages) { dispatch(std::as_writable_bytes(messages), expected_); }

 private:
  using Context = typename Hosted::Context;
  static constexpr Route kRoute = R::kTraits.route;

  template <Role kRole>
  static constexpr bool kSends = includes(kRoute.from, kRole) && !R::kTraits.answers;
  template <Role kRole>
  static constexpr bool kExpects = includes(kRoute.to, kRole) && kRoute.is_foreseen;

  /// A copy, since a store through a port could otherwise alias it.
  [[nodiscard]] Context now() const {
    Context context = ports_.context;
    context.level = level_;
    return context;
  }

  [[gnu::flatten, gnu::noinline]] void hand_over_all() {
    std::uint64_t balance = 0;
    stats::PhaseCount sent = hand_over<R, kInput>(wires_, ports_, level_, balance);
    if constexpr (kSends<kOutput> || kExpects<kOutput>) {
      sent += hand_over<R, kOutput>(wires_, ports_, level_, balance);
    }
    wires_.ledger.book(account, round_, sent);
    if (balance != 0) [[unlikely]] {
      reject_imbalance();
    }
  }

  template <Role kRole>
  void send_and_expect() {
    if constexpr (kSends<kRole>) {
      if (needs_senders()) [[unlikely]] {
        send_from<kRole, true>();
      } else {
        send_from<kRole, false>();
      }
    }
    if constexpr (kExpects<kRole>) {
      expect_at<kRole>();
    }
  }

  template <Role kRole, bool kNamesSenders>
  [[gnu::flatten]] void send_from() {
    const Context context = now();
    const auto view = ports_.template view<R, kRole>(context);
    Tally& tally = wires_.ledger.tallies[kRole];
    std::uint32_t* const handled = tally.handled.data();
    Outbox<Message> out(
        wires_.outbox.room_for<Message>(count_ + kDefaultFanOut * tally.range.size() + 1), count_);
    const auto send_one = [&](auto place) {
      auto&& self = view[place];
      const std::size_t before = out.size();
      if constexpr (R::kTraits.has_fan_out) {
        out = {wires_.outbox.room_for<Message>(before + R::fan_out(context, self)), before};
      }
      R::send(context, self, out);
      handled[place] += static_cast<std::uint32_t>(out.size() - before);
      if constexpr (kNamesSenders) {
        wires_.senders.resize(out.size(), {kRole, tally.range.first + static_cast<Port>(place)});
      }
    };
    if constexpr (R::kTraits.lists_senders) {
      for (const std::size_t place : ports_.template senders<R, kRole>()) {
        send_one(place);
      }
    } else {
      ports_.template for_each<R, kRole>(context, send_one);
    }
    count_ = out.size();
  }

  template <Role kRole>
  [[gnu::flatten]] void expect_at() {
    const Context context = now();
    const auto view = ports_.template view<R, kRole>(context);
    std::uint32_t* const handled = wires_.ledger.tallies[kRole].handled.data();
    std::int32_t* const due = wires_.ledger.tallies[kRole].due.data();
    std::uint32_t expected = 0;
    ports_.template for_each<R, kRole>(context, [&](auto place) {
      const unsigned count = R::expects(context, view[place]);
      due[place] = static_cast<std::int32_t>(count);
      handled[place] += count;  // The round ends only once exactly these have come.
      expected += count;
    });
    expected_ += expected;
  }

  [[gnu::flatten]] void answer_each() {
    using Question = typename R::Question;
    constexpr Role kRole = first_of(kRoute.from);
    const Context context = now();
    const ByteView questions = wires_.delivered;
    const auto view = ports_.template view<R, kRole>(context);
    const std::size_t first = wires_.hosted(kRole).first;
    std::uint32_t* const handled = wires_.ledger.tallies[kRole].handled.data();
    count_ = questions.size() / sizeof(Question);
    Message* next = wires_.outbox.room_for<Message>(count_);
    const std::span asked(reinterpret_cast<const Question*>(questions.data()), count_);
#pragma GCC unroll 2
    for (const Question& question : asked) {
      const std::size_t place = question.to - first;
      *next++ = R::answer(context, view[place], question);
      ++handled[place];
    }
    for (const Question& question : asked.first(needs_senders() ? asked.size() : 0)) {
      wires_.senders.push_back({kRole, question.to});
    }
  }

  /// Returns a function that gives a message to a port of one role.
  template <Role kRole>
  auto receiver(const Context& context) {
    Tally& tally = wires_.ledger.tallies[kRole];
    return
        [&, view = ports_.template view<R, kRole>(context), handled = tally.handled.data(),
         due = tally.due.data(), first = std::size_t{tally.range.first}](const Message& message) {
          const std::size_t place = message.to - first;
          if constexpr (!kRoute.is_foreseen) {
            ++handled[place];
          } else if (--due[place] < 0) [[unlikely]] {
            this->reject_surplus({kRole, static_cast<Port>(first + place)});
          }
          R::receive(context, view[place], message);
        };
  }

  [[gnu::flatten]] void deliver(ByteView payload) final {
    const Context context = now();
    const auto receive = receiver<first_of(kRoute.to)>(context);
    [[maybe_unused]] const auto receive_at_output =
        receiver < kRoute.to == kBothSides ? kOutput : first_of(kRoute.to) > (context);
#pragma GCC unroll 4
    for (const std::byte *at = payload.data(), *end = at + payload.size(); at != end;
         at += sizeof(Message)) {
      // Packets are as aligned as any message, since their header is 8 bytes.
      const Message& message = *reinterpret_cast<const Message*>(at);
      if constexpr (kRoute.to == kBothSides) {
        if (message.to_output != 0) {
          receive_at_output(message);
          continue;
        }
      }
      receive(message);
    }
    if constexpr (R::kTraits.is_answered) {
      ByteWriter(wires_.delivered).put_raw(payload);
    }
  }

  void conclude() final {
    if constexpr (R::kTraits.concluding != kNobody) {
      ports_.template conclude<R>(now());
    }
  }

  Hosted& ports_;
  std::size_t count_ = 0;
  std::int64_t expected_ = 0;
};

}  // namespace serenade::fabric
