// Counts messages where they are sent. Every protocol count of the message engine starts here.
#pragma once

#include <span>

#include "core/vectorize.hpp"
#include "fabric/site.hpp"

namespace serenade::fabric {

/// The weights that fit in C bits, two's complement: those below 2^C once half of that is added.
class WeightRange {
 public:
  explicit WeightRange(const protocol::Context& context)
      : half_(std::uint64_t{1} << (context.weight_bits() - 1)), most_(2 * half_ - 1) {}

  [[nodiscard]] bool overflows(Weight weight) const { return weight + half_ > most_; }

 private:
  std::uint64_t half_;
  std::uint64_t most_;
};

template <typename Round>
SERENADE_VECTORIZED __attribute__((flatten)) void book_sends(
    Site& site, unsigned round, std::span<const typename Round::Message> messages) {
  const protocol::Context context = site.context;
  stats::PhaseCount sent{.count = messages.size()};
  [[maybe_unused]] const WeightRange weights(context);
  for (const auto& message : messages) {
    sent.bits += Round::bits(context, message);
    if constexpr (requires { message.weight; }) {
      sent.overflows += weights.overflows(message.weight) ? 1 : 0;
    }
  }
  site.book(Round::kPhase, round, sent);
}

/// For a site that has a trace.
template <typename Round>
__attribute__((noinline, cold)) void trace_send(Site& site, unsigned round, Address from,
                                                Address to,
                                                const typename Round::Message& message) {
  site.trace->push_back({site.context.slot, round, Round::kPhase, site.context.level, from, to,
                         static_cast<unsigned>(Round::bits(site.context, message)),
                         Round::describe(message)});
}

}  // namespace serenade::fabric
