// Counts messages where they are sent. Every protocol count of the message engine starts here.
#pragma once

#include <span>

#include "core/vectorize.hpp"
#include "fabric/site.hpp"

namespace serenade::fabric {

template <typename Round>
SERENADE_VECTORIZED __attribute__((flatten)) void book_sends(
    Site& site, unsigned round, std::span<const typename Round::Message> messages) {
  const protocol::Context context = site.context;
  stats::PhaseCount sent{.count = messages.size()};
  // A weight fits in C bits, two's complement, if it is below 2^C once half of that is added.
  const std::uint64_t half = std::uint64_t{1} << (context.weight_bits() - 1);
  [[maybe_unused]] std::uint64_t all_weights = 0;
  for (const auto& message : messages) {
    sent.bits += Round::bits(context, message);
    if constexpr (requires { message.weight; }) {
      all_weights |= message.weight + half;
    }
  }
  if constexpr (requires { messages[0].weight; }) {
    if (all_weights > 2 * half - 1) [[unlikely]] {
      for (const auto& message : messages) {
        sent.overflows += message.weight + half > 2 * half - 1 ? 1 : 0;
      }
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
