// What the functions of a protocol round say about who takes part in it.
#pragma once

#include <type_traits>

#include "fabric/hosted.hpp"
#include "protocol/round.hpp"

namespace serenade::fabric {

template <typename Round, Role kRole>
concept Sends =
    requires(const protocol::Context& context, Self<Round, kRole> self,
             protocol::Outbox<typename Round::Message>& out) { Round::send(context, self, out); };

template <typename Round, Role kRole>
concept Receives =
    requires(const protocol::Context& context, Self<Round, kRole> self,
             const typename Round::Message& message) { Round::receive(context, self, message); };

template <typename Round, Role kRole>
concept Expects = requires(const protocol::Context& context, Self<Round, kRole> self) {
  Round::expects(context, self);
};

template <typename Round, Role kRole>
concept Concludes = requires(const protocol::Context& context, Self<Round, kRole> self) {
  Round::conclude(context, self);
};

/// Whether its receivers know how many messages will come.
template <typename Round>
concept IsForeseen =
    Expects<Round, kInput> || Expects<Round, kOutput> || Expects<Round, kController>;

template <typename Round>
concept IsBetweenInputs = Sends<Round, kInput> && Receives<Round, kInput>;

template <typename Round>
concept ReachesBothSides = Receives<Round, kInput> && Receives<Round, kOutput>;

/// The first role that a round reaches.
template <typename Round>
inline constexpr Role kReceiverOf = Receives<Round, kInput>    ? kInput
                                    : Receives<Round, kOutput> ? kOutput
                                                               : kController;

template <typename Round>
Address destination_of(const typename Round::Message& message) {
  if constexpr (ReachesBothSides<Round>) {
    return {message.to_output != 0 ? kOutput : kInput, message.to};
  } else {
    return {kReceiverOf<Round>, static_cast<Port>(message.to)};
  }
}

/// Calls visit(place) for each hosted port of a role that takes part in a round.
template <typename Round, Role kRole, typename Visit>
__attribute__((always_inline)) inline void for_each_participant(const Site& site,
                                                                const protocol::Context& context,
                                                                Visit visit) {
  const PortRange range = site.tallies[kRole].range;
  if constexpr (requires { Round::kOnlyDiscovering; }) {
#pragma GCC unroll 2
    for (const Port place : std::span(site.discovering.data(), site.discovering_count)) {
      visit(std::size_t{place});
    }
    return;
  }
  // Most visits are at level 0, where this lets the compiler drop the arithmetic of strides.
  if constexpr (requires { Round::stride(context); }) {
    if (context.level != 0) {
      const Port stride = Round::stride(context);
      for (std::size_t place = (0 - range.first) & (stride - 1); place < range.size();
           place += stride) {
        visit(place);
      }
      return;
    }
  }
#pragma GCC unroll 2
  for (std::size_t place = 0, count = range.size(); place < count; ++place) {
    visit(place);
  }
}

}  // namespace serenade::fabric
