// What every port knows without being told: the settings, the slot, and what follows from them.
#pragma once

#include <cstdint>

#include "core/settings.hpp"

namespace serenade::protocol {

struct Context;
struct InputPort;

/// An input's bid for an output. A length of 0 is no bid.
struct Proposal {
  Port output = 0;
  std::uint32_t length = 0;
};

/// Chooses the queue that an input proposes.
using Starter = Proposal(const Context& context, const InputPort& self);

Starter arrival_starter;
Starter qps_starter;

/// How this slot's non-ouroboros cycles get their colour.
struct Plan {
  enum class Method : std::uint8_t { kSearch, kLeaderDecides, kStayGreen };

  Method method = Method::kSearch;
  /// For kLeaderDecides: the leader's choice, from its own knowledge.
  Colour (*decide)(const InputPort& leader) = nullptr;
  /// Whether knowledge sets say if their walk has an edge above the queue bound.
  bool tracks_heavy_edges = false;

  [[nodiscard]] bool elects_leaders() const { return method != Method::kStayGreen; }
};

using MergeRule = Plan(const Settings& settings, Slot slot);

MergeRule exact_rule;
MergeRule opportunistic_rule;
MergeRule conservative_rule;
MergeRule stable_conservative_rule;
MergeRule stable_opportunistic_rule;

struct Context {
  Context(const Settings& chosen, Starter* chosen_starter)
      : settings(chosen),
        levels(chosen.levels()),
        count_bits(ceil_log2(chosen.ports + 1)),
        starter(chosen_starter) {}

  void begin_slot(Slot next, MergeRule* rule) {
    slot = next;
    order = EdgeOrder(settings, slot);
    samples = RandomStream(settings.seed, Purpose::kSample, slot);
    plan = rule == nullptr ? Plan{} : rule(settings, slot);
  }

  /// The bits of a weight and of an identity, in a minimal encoding.
  [[nodiscard]] unsigned weight_bits() const { return settings.weight_bits; }
  [[nodiscard]] unsigned identity_bits() const { return levels; }

  Settings settings;
  unsigned levels;
  /// Of a number from 0 to N.
  unsigned count_bits;
  Starter* starter;
  Slot slot = 0;
  EdgeOrder order;
  RandomStream samples;
  Plan plan;
  /// The iteration, or the level of the tree, of the round under way.
  unsigned level = 0;
};

}  // namespace serenade::protocol
