// What every port knows without being told: the settings, the slot, and what follows from them.
#pragma once

#include <cstdint>

#include "core/settings.hpp"
#include "schedulers/serena/options.hpp"
#include "scheduling/edge_order.hpp"
#include "stats/slot_outcome.hpp"
#include "switch/inputs.hpp"

namespace serenade::serena {

struct Context;
struct InputPort;

/// An input's bid for an output. A length of 0 is no bid.
struct Proposal {
  Port output = 0;
  std::uint32_t length = 0;
};

/// Chooses the queue that an input proposes.
using Starter = Proposal(const Context& context, Port input, OwnQueues queues);

/// SERENA's starter has nothing to choose: an input proposes the queue that just had an arrival.
inline constexpr Starter* arrival_starter = nullptr;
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

/// One scheduler of the family.
struct Variant {
  Starter* starter = nullptr;
  /// Null for central SERENA.
  MergeRule* rule = nullptr;
  /// Whether any of its slots has leaders, and any a search. A clocked switch allows rounds for
  /// them.
  bool has_leaders = true;
  bool has_search = true;
};

struct Context {
  explicit Context(const Settings& settings)
      : ports(settings.ports),
        levels(settings.levels()),
        bits_of_a_weight(settings.weight_bits),
        count_bits(ceil_log2(ports + 1)),
        heavy_above(queue_bound(settings)) {}

  void begin_slot(const Settings& settings, Slot slot, MergeRule* rule) {
    order = EdgeOrder(settings, slot);
    samples = RandomStream(settings.seed, Purpose::kSample, slot);
    plan = rule == nullptr ? Plan{} : rule(settings, slot);
    upstream_bits = (plan.elects_leaders() ? levels : 0) + (plan.tracks_heavy_edges ? 1 : 0);
  }

  /// The bits of a weight and of an identity, in a minimal encoding.
  [[nodiscard]] unsigned weight_bits() const { return bits_of_a_weight; }
  [[nodiscard]] unsigned identity_bits() const { return levels; }

  Port ports;
  unsigned levels;
  unsigned bits_of_a_weight;
  /// Of a number from 0 to N.
  unsigned count_bits;
  Weight heavy_above;
  EdgeOrder order;
  RandomStream samples;
  Plan plan;
  /// What a walk from upstream carries beyond one that goes downstream.
  unsigned upstream_bits = 0;
  /// The iteration, or the level of the tree, of the round under way.
  unsigned level = 0;
};

}  // namespace serenade::serena
