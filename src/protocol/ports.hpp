// The state of an input port, an output port and the controller. None refers to another's.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/queue_bank.hpp"
#include "protocol/context.hpp"
#include "protocol/knowledge.hpp"

namespace serenade::protocol {

/// One input's queues, and no way to the rest of the bank that stores them.
class OwnQueues {
 public:
  OwnQueues() = default;
  OwnQueues(QueueBank& bank, Port input) : bank_(&bank), input_(input) {}

  [[nodiscard]] Length length(Port output) const { return bank_->length(input_, output); }
  [[nodiscard]] Length backlog() const { return bank_->backlog(input_); }
  [[nodiscard]] Port output_of_cell(Length rank) const {
    return bank_->output_of_cell(input_, rank);
  }
  [[nodiscard]] std::span<const QueueEntry> non_empty() const { return bank_->non_empty(input_); }
  Length push(Port output, Slot arrival) { return bank_->push(input_, output, arrival); }
  /// The head cell's arrival slot, or kIdle.
  Slot pop(Port output) { return bank_->pop(input_, output); }

 private:
  QueueBank* bank_ = nullptr;
  Port input_ = 0;
};

/// A port's node in the tree of prefix sums over the unmatched ports.
struct TreeNode {
  static constexpr unsigned kRadixBits = 2;
  static constexpr unsigned kRadix = 1U << kRadixBits;

  /// The unmatched ports: in its subtree so far, at lower indices, and in the whole switch.
  std::uint32_t below = 0;
  std::uint32_t before = 0;
  std::uint32_t total = 0;
  /// By level: the count of its own part of the subtree, then of each child's.
  std::array<std::array<std::uint16_t, kRadix>, kMaxLevels / kRadixBits> parts{};
};

struct alignas(64) InputPort {
  // Knowledge discovery comes first, since it is most of the work.
  Knowledge known{};
  KnowledgeLog log;
  Port id = 0;
  std::uint8_t iterations = 0;
  /// Set when it has met an input twice: its cycle is ouroboros.
  bool has_halted = false;
  Colour colour = Colour::kGreen;
  std::uint8_t search_moves = 0;
  /// The outputs of the previous matching and of this slot's candidate, or kNoPort.
  Port green = kNoPort;
  Port red = kNoPort;
  MetInputs met;

  Weight green_weight = 0;
  Weight red_weight = 0;
  OwnQueues queues;

  /// The queue that had an arrival in this slot, and the one that it proposed.
  Proposal arrival;
  Proposal proposed;
  /// As a broker: the unmatched input and output whose rank is this input's index.
  std::array<ShortPort, 2> brokered{};
  TreeNode tree;

  /// iSLIP and iLQF: the priority of the best grant so far, and the round-robin pointer.
  std::uint64_t best = 0;
  Port pointer = 0;

  [[nodiscard]] bool is_leader() const { return known[kUp].leader == id; }
};

struct OutputPort {
  /// An input that announced an edge to this output.
  struct Edge {
    Weight weight = 0;
    ShortPort input = 0;
  };

  Port id = 0;
  /// iSLIP and iLQF: the round-robin pointer, and whether an input has accepted it.
  Port pointer = 0;
  bool is_accepted = false;
  /// The priority of the best proposal or request so far, or 0.
  std::uint64_t best = 0;
  /// By Colour.
  std::array<Edge, 2> edges{};
  /// The delay of this slot's cell, or kIdle.
  Slot delay = kIdle;
  TreeNode tree;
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

/// Clears what a port remembers of the last slot.
inline void begin_slot(InputPort& self) {
  self.arrival = {};
}

inline void begin_slot(OutputPort& self) {
  self.best = 0;
  self.is_accepted = false;
  self.delay = kIdle;
}

/// A cell joins an input.
inline void arrive(const Context& context, InputPort& self, Port output) {
  self.arrival = {output, self.queues.push(output, context.slot)};
}

}  // namespace serenade::protocol
