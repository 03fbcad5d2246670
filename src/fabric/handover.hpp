// A round in one process, without the outbox in between: each message is counted and handed to its
// receiver as it is sent. A port still sees nothing but itself and the message.
#pragma once

#include <cstdint>

#include "core/vectorize.hpp"
#include "fabric/ledger.hpp"
#include "fabric/round_traits.hpp"

namespace serenade::fabric {

/// Stands in for a protocol::Outbox.
template <typename Round>
class Handover {
 public:
  using Message = typename Round::Message;

  explicit Handover(Site& site)
      : context_(site.context),
        weights_(site.context),
        receivers_(site),
        outputs_(site),
        marks_(site.tallies[kReceiverOf<Round>].marks.data()),
        output_marks_(site.tallies[kOutput].marks.data()) {}

  void send(const Message& message) { forward(message, message.to); }

  void forward(const Message& message, std::size_t to) {
    ++sent.count;
    sent.bits += Round::bits(context_, message);
    if constexpr (requires { message.weight; }) {
      if (weights_.overflows(message.weight)) [[unlikely]] {
        ++sent.overflows;
      }
    }
    if constexpr (ReachesBothSides<Round>) {
      if (message.to_output != 0) {
        balance -= output_marks_[to];
        Round::receive(context_, outputs_[to], message);
        return;
      }
    }
    balance -= marks_[to];
    Round::receive(context_, receivers_[to], message);
  }

  stats::PhaseCount sent;
  /// The marks of the ports that expect a message, minus those of the ports that got one.
  std::uint64_t balance = 0;

 private:
  protocol::Context context_;
  WeightRange weights_;
  Hosted<Round, kReceiverOf<Round>> receivers_;
  Hosted<Round, kOutput> outputs_;
  const std::uint64_t* marks_;
  const std::uint64_t* output_marks_;
};

/// Has the ports of one role say what they expect, and send.
template <typename Round, Role kRole>
SERENADE_VECTORIZED __attribute__((flatten)) stats::PhaseCount hand_over(Site& site,
                                                                         std::uint64_t& balance) {
  const protocol::Context context = site.context;
  const Hosted<Round, kRole> machines(site);
  std::uint32_t* const handled = site.tallies[kRole].handled.data();
  const std::uint64_t* const marks = site.tallies[kRole].marks.data();
  Handover<Round> out(site);
  for_each_participant<Round, kRole>(site, context, [&](std::size_t place) {
    Self<Round, kRole> self = machines[place];
    const std::uint64_t before = out.sent.count;
    unsigned expected = 0;
    if constexpr (Expects<Round, kRole>) {
      expected = Round::expects(context, self);
      out.balance += expected * marks[place];
    }
    if constexpr (Sends<Round, kRole>) {
      Round::send(context, self, out);
    }
    handled[place] += expected + static_cast<std::uint32_t>(out.sent.count - before);
  });
  balance += out.balance;
  return out.sent;
}

}  // namespace serenade::fabric
