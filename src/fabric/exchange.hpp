// Runs one protocol round for all the ports of a rank. A port sees nothing but itself and the
// message, also when the sender is on the same rank.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>

#include "fabric/census.hpp"
#include "fabric/conclusion.hpp"
#include "fabric/delivery.hpp"
#include "fabric/foreseen.hpp"
#include "fabric/handover.hpp"
#include "fabric/ledger.hpp"
#include "fabric/packing.hpp"
#include "fabric/relay.hpp"
#include "fabric/round_traits.hpp"
#include "fabric/step.hpp"

namespace serenade::fabric {

template <typename Round>
class Exchange : public Step {
 public:
  using Message = typename Round::Message;

  explicit Exchange(const StepPlace& place)
      : Step(place), is_relayed_(IsBetweenInputs<Round> && !place.site.context.settings.bypass) {
    if constexpr (!IsForeseen<Round>) {
      census_.emplace(site_, post_, Sends<Round, kInput> ? kInput : kOutput, kReceiverOf<Round>);
    }
  }

  [[nodiscard]] unsigned rounds() const override { return is_relayed_ ? 2 : 1; }

  [[nodiscard]] std::string name() const override {
    constexpr Phase kPhase = Round::kPhase;
    if (kPhase == Phase::kDiscovery || kPhase >= Phase::kRequest) {
      return fmt::format("{} iteration {}", name_of(kPhase), level_);
    }
    return kPhase == Phase::kRank ? fmt::format("rank level {}", level_) : name_of(kPhase);
  }

  void begin() override {
    if constexpr (requires { Round::kNeedsNoOutbox; }) {
      if (site_.hands_over && site_.fault.kind == Fault::Kind::kNone && !names_senders()) {
        hand_over_all();
        return;
      }
    }
    dispatch(fill_outbox());
  }

  void accept(Header header, ByteView payload) override {
    if (header.kind == PacketKind::kMessages) {
      deliver(payload);
    }
    if constexpr (!IsForeseen<Round>) {
      census_->accept(header, payload);
    }
  }

  bool try_finish() override {
    if (IsForeseen<Round> ? outstanding_ > 0 : !census_->is_closed()) {
      return false;
    }
    conclude_round<Round>(site_, post_.remote);
    return true;
  }

  void relay(Header header, ByteView payload) override {
    if constexpr (IsBetweenInputs<Round>) {
      relay_packet<Round>(site_, post_, header, round_, level_, payload);
    }
  }

  [[nodiscard]] std::string waiting_for() const override {
    return IsForeseen<Round> ? describe_shortfall(site_) : census_->waiting_for();
  }

 protected:
  /// Has every port send, and say what it expects. There is room for one more message.
  std::span<Message> fill_outbox() {
    site_.context.level = level_;
    outstanding_ = 0;
    count_ = 0;
    post_.senders.clear();
    if constexpr (requires { typename Round::Answers; }) {
      answer_each<typename Round::Answers::Message>();
    } else if constexpr (requires { Round::kIsAnswered; }) {
      post_.answered.clear();
    }
    send_and_expect<kInput>();
    send_and_expect<kOutput>();
    send_and_expect<kController>();
    const std::span messages(post_.outbox.room_for<Message>(count_ + 1), count_);
    book_sends<Round>(site_, round_, messages);
    site_.originated[static_cast<std::size_t>(Round::kPhase)] += count_;
    if (site_.trace != nullptr) {
      trace(messages);
    }
    return messages;
  }

  void dispatch(std::span<Message> messages) {
    if (is_relayed_) {
      messages = hand_to_outputs(messages);
    }
    if (site_.placement.ranks() > 1) {
      messages = pack_remote<Round>(site_, post_, header(PacketKind::kMessages), messages);
    }
    if constexpr (IsForeseen<Round>) {
      if (!post_.addressees().empty()) {
        post_.send_open();
      }
    } else {
      census_->send_and_report(header(PacketKind::kCensus));
    }
    deliver(std::as_bytes(messages));
  }

 private:
  [[nodiscard]] bool names_senders() const { return is_relayed_ || site_.trace != nullptr; }

  void hand_over_all() {
    site_.context.level = level_;
    std::uint64_t balance = 0;
    stats::PhaseCount sent = hand_over<Round, kInput>(site_, balance);
    if constexpr (Sends<Round, kOutput> || Expects<Round, kOutput>) {
      sent += hand_over<Round, kOutput>(site_, balance);
    }
    site_.book(Round::kPhase, round_, sent);
    site_.originated[static_cast<std::size_t>(Round::kPhase)] += sent.count;
    outstanding_ = 0;
    if (balance != 0) [[unlikely]] {
      reject_imbalance(site_, *this);
    }
  }

  template <Role kRole>
  void send_and_expect() {
    if constexpr (Sends<Round, kRole> || Expects<Round, kRole>) {
      if (names_senders()) [[unlikely]] {
        visit_ports<kRole, true>();
      } else {
        visit_ports<kRole, false>();
      }
    }
  }

  template <Role kRole, bool kNamesSenders>
  void visit_ports() {
    // Local copies: a store through a port could otherwise alias any of these.
    const protocol::Context context = site_.context;
    const Hosted<Round, kRole> machines(site_);
    Tally& tally = site_.tallies[kRole];
    std::uint32_t* const handled = tally.handled.data();
    std::int32_t* const due = tally.due.data();
    Message* start =
        post_.outbox.room_for<Message>(count_ + protocol::kDefaultFanOut * tally.range.size() + 1);
    protocol::Outbox<Message> out(start + count_);
    std::int64_t expected = 0;
    for_each_participant<Round, kRole>(site_, context, [&](std::size_t place) {
      Self<Round, kRole> self = machines[place];
      std::uint32_t messages = 0;
      if constexpr (Sends<Round, kRole>) {
        if constexpr (requires { Round::queues_to_send(self); }) {
          prefetch_queues(site_, place, Round::queues_to_send);
        }
        if constexpr (requires { Round::kOnlyDiscovering; }) {
          // Messages come in random order; asking for their places now fetches the row in order.
          __builtin_prefetch(&self.learnt, 1, 2);
        }
        if constexpr (requires { Round::fan_out(context, self); }) {
          const std::size_t used = out.end() - start;
          start = post_.outbox.room_for<Message>(used + Round::fan_out(context, self));
          out = protocol::Outbox<Message>(start + used);
        }
        const Message* const before = out.end();
        Round::send(context, self, out);
        messages = static_cast<std::uint32_t>(out.end() - before);
        if constexpr (kNamesSenders) {
          post_.senders.resize(out.end() - start, {kRole, self.id});
        }
      }
      if constexpr (Expects<Round, kRole>) {
        const unsigned count = Round::expects(context, self);
        due[place] = static_cast<std::int32_t>(count);
        expected += count;
        messages += count;  // The round ends only once exactly these have come.
      }
      handled[place] += messages;
    });
    count_ = out.end() - start;
    outstanding_ += expected;
  }

  template <typename Question>
  void answer_each() {
    const protocol::Context context = site_.context;
    const ByteView questions = post_.answered;
    const protocol::OutputPort* const outputs = site_.machines<kOutput>();
    const Port first = site_.tallies[kOutput].range.first;
    std::uint32_t* const handled = site_.tallies[kOutput].handled.data();
    const bool is_named = names_senders();
    count_ = questions.size() / sizeof(Question);
    Message* next = post_.outbox.room_for<Message>(count_);
    for (std::size_t at = 0; at < questions.size(); at += sizeof(Question)) {
      const auto question = load<Question>(&questions[at]);
      *next++ = Round::answer(context, outputs[question.to - first], question);
      ++handled[question.to - first];
      if (is_named) [[unlikely]] {
        post_.senders.push_back({kOutput, question.to});
      }
    }
  }

  void trace(std::span<const Message> messages) {
    for (std::size_t i = 0; i < messages.size(); ++i) {
      const Address from = post_.senders[i];
      const Address to = is_relayed_ && from.role == kInput ? Address{kOutput, from.index}
                                                            : destination_of<Round>(messages[i]);
      trace_send<Round>(site_, round_, from, to, messages[i]);
    }
  }

  /// Relays the inputs' messages, which come first in the outbox, and returns the rest.
  std::span<Message> hand_to_outputs(std::span<Message> messages) {
    std::size_t i = 0;
    if constexpr (IsBetweenInputs<Round>) {
      for (; i < messages.size() && post_.senders[i].role == kInput; ++i) {
        send_through_output<Round>(site_, post_, header(PacketKind::kMessages), round_,
                                   post_.senders[i].index, messages[i]);
      }
    }
    return messages.subspan(i);
  }

  void deliver(ByteView payload) {
    deliver_to_ports<Round>(site_, *this, payload);
    outstanding_ -= static_cast<std::int64_t>(payload.size() / sizeof(Message));
    if constexpr (requires { Round::kIsAnswered; }) {
      ByteWriter(post_.answered).put_raw(payload);
    }
  }

  bool is_relayed_;
  std::optional<Census> census_;
  std::size_t count_ = 0;
  /// Expected minus delivered.
  std::int64_t outstanding_ = 0;
};

}  // namespace serenade::fabric
