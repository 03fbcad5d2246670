// A round in one process, without the outbox in between: each message is counted and handed to its
// receiver as it is sent. A port still sees nothing but itself and the message.
#pragma once

#include <algorithm>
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
        due_(site.tallies[kReceiverOf<Round>].due.data()),
        due_at_outputs_(site.tallies[kOutput].due.data()) {}

  void send(const Message& message) { forward(message, message.to); }

  void forward(const Message& message, std::size_t to) {
    ++sent.count;
    sent.bits += Round::bits(context_, message);
    if constexpr (requires { message.weight; }) {
      sent.overflows += weights_.overflows(message.weight) ? 1 : 0;
    }
    if constexpr (ReachesBothSides<Round>) {
      if (message.to_output != 0) {
        --due_at_outputs_[to];
        Round::receive(context_, outputs_[to], message);
        return;
      }
    }
    --due_[to];
    Round::receive(context_, receivers_[to], message);
  }

  stats::PhaseCount sent;

 private:
  protocol::Context context_;
  WeightRange weights_;
  Hosted<Round, kReceiverOf<Round>> receivers_;
  Hosted<Round, kOutput> outputs_;
  std::int32_t* due_;
  std::int32_t* due_at_outputs_;
};

/// Has the ports of one role say what they expect, and send.
template <typename Round, Role kRole>
SERENADE_VECTORIZED __attribute__((flatten)) stats::PhaseCount hand_over(Site& site) {
  const protocol::Context context = site.context;
  const Hosted<Round, kRole> machines(site);
  std::uint32_t* const handled = site.tallies[kRole].handled.data();
  std::int32_t* const due = site.tallies[kRole].due.data();
  Handover<Round> out(site);
  for_each_participant<Round, kRole>(site, context, [&](std::size_t place) {
    Self<Round, kRole> self = machines[place];
    const std::uint64_t before = out.sent.count;
    unsigned expected = 0;
    if constexpr (Expects<Round, kRole>) {
      expected = Round::expects(context, self);
      due[place] += static_cast<std::int32_t>(expected);
    }
    if constexpr (Sends<Round, kRole>) {
      Round::send(context, self, out);
    }
    handled[place] += expected + static_cast<std::uint32_t>(out.sent.count - before);
  });
  return out.sent;
}

}  // namespace serenade::fabric
