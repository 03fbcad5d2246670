// The state of an input port, an output port and the controller. None refers to another's. A
// port's fields are references, since a rank stores each field of all its ports together.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "core/format.hpp"
#include "fabric/rounds/round.hpp"
#include "schedulers/serena/ports/context.hpp"
#include "schedulers/serena/ports/layout/knowledge_table.hpp"

namespace serenade::serena {

using fabric::kBothSides;
using fabric::kInputs;
using fabric::kOutputs;
using fabric::kTheController;
using fabric::Outbox;
using fabric::Traits;

/// A parent's counts of unmatched ports: in its own part of a subtree, then in each child's. A
/// missing child's stays 0.
using TreeParts = std::array<std::uint16_t, 4>;

/// The unmatched ports of one side: those at lower indices than a port's own, and all of them.
struct Standing {
  std::uint32_t before = 0;
  std::uint32_t total = 0;
};

struct InputPort {
  const Port id;
  /// The outputs of the previous matching and of this slot's candidate, or kNoPort.
  Port& green;
  Port& red;
  Weight& green_weight;
  Weight& red_weight;
  Proposal& proposed;
  Standing& standing;
  /// As a broker: the unmatched input and output whose rank is this input's index.
  std::array<ShortPort, 2>& brokered;
  /// The discovery iterations that it runs: all of them, unless it halts.
  std::uint8_t& iterations;
  /// 1 once it has met an input twice: its cycle is ouroboros.
  std::uint32_t& has_halted;
  Colour& colour;
  std::uint8_t& search_moves;
  /// For MIX: the sum that it passes on and the walk's origin, or its gossiped gain and its pick.
  Weight& held;
  ShortPort& held_for;
  const OwnQueues queues;
  const KnowledgeLog log;

  /// After discovery, if it has not halted: its longest walks.
  [[nodiscard]] Knowledge known() const { return log.last(); }
  [[nodiscard]] bool is_leader() const { return known()[kUp].leader() == id; }
};

/// An input during one iteration of discovery.
struct Explorer {
  /// Its log's entry for the iteration before, this iteration's messages, and its entry for this
  /// one.
  const Knowledge known;
  const Knowledge heard;
  const Knowledge learnt;
  /// Where else it has met the downstream input that it has just heard of.
  const Meeting& meeting;
};

/// By Colour.
struct AnnouncedEdges {
  std::array<Weight, 2> weights;
  std::array<ShortPort, 2> inputs;
};

struct OutputPort {
  const Port id;
  /// The best proposal so far: its length, or 0, and its input.
  Length& longest;
  Port& winner;
  Standing& standing;
  AnnouncedEdges& edges;
};

inline bool is_unmatched(const InputPort& self) {
  return self.red == kNoPort;
}
inline bool is_unmatched(const OutputPort& self) {
  return self.longest == 0;
}

/// An input or an output at one level of the tree of prefix sums over the unmatched ports.
template <bool kOfOutputs>
struct TreeNode {
  static constexpr bool kIsOutput = kOfOutputs;

  const Port id;
  const bool is_unmatched;
  Standing& standing;
  /// 0 for this level's parent, or which child it is.
  const unsigned digit;
  /// If it is the parent.
  const unsigned children;
  /// Its counts at this level, if it is the parent, and at the level below, if there is one.
  TreeParts& parts;
  const TreeParts& lower_parts;
};

struct Decision {
  ShortPort leader;
  std::uint16_t is_red;
};

struct Controller {
  /// Its address in messages.
  Port id = 0;
  std::vector<Decision> decisions;

  // Only for the central schedulers: by output, the best proposal; by input, the rest.
  std::vector<std::uint64_t> best;
  std::vector<Port> red;
  std::vector<Port> green;
  std::vector<Weight> surplus;
  /// Work space, by output.
  std::vector<Port> green_owner;
};

}  // namespace serenade::serena
