// A range of the switch's inputs. Cells join them at the start of a slot and leave them at its
// end; in between, a scheduler reads the queues and writes `matching`. Both engines use this.
#pragma once

#include <span>
#include <vector>

#include "core/arrivals.hpp"
#include "core/settings.hpp"
#include "switch/queues/queue_bank.hpp"
#include "switch/state.hpp"

namespace serenade {

/// One input's queues, with no way to change them or to reach another input's.
class OwnQueues {
 public:
  OwnQueues() = default;
  OwnQueues(QueueBank& bank, Port input) : bank_(&bank), input_(input) {}

  [[nodiscard]] Length length(Port output) const { return bank_->length(input_, output); }
  [[nodiscard]] Length backlog() const { return bank_->backlog(input_); }
  [[nodiscard]] Port output_of_cell(Length rank) const {
    return bank_->output_of_cell(input_, rank);
  }
  [[nodiscard]] std::span<const Queue> non_empty() const { return bank_->non_empty(input_); }

 private:
  QueueBank* bank_ = nullptr;
  Port input_ = 0;
};

class Inputs {
 public:
  Inputs(const Settings& settings, PortRange own);

  /// Starts a slot: each arrival joins its queue, or is dropped. They must outlive the slot.
  void admit(Slot slot, std::span<const Arrival> arrivals);

  /// Whether every arrival joins its queue, and every slot has its own decision.
  [[nodiscard]] bool is_plain() const { return buffer_ == 0 && decision_slots_ == 1; }
  /// Whether a decision starts in this slot.
  [[nodiscard]] bool is_deciding() const { return turn_ == 0; }
  /// For that decision: each input's latest arrival since the one before, unless its queue is
  /// empty.
  [[nodiscard]] std::span<const Edge> newest() const { return newest_; }
  /// The lengths of those queues, in an array with kLanes entries to spare.
  [[nodiscard]] const Length* newest_lengths() const { return newest_lengths_.data(); }
  /// The inputs that dropped this slot's arrival.
  [[nodiscard]] std::span<const Port> dropped() const { return dropped_; }

  /// For a scheduler that builds on its previous decision: sets `matched_lengths` for that one.
  void weigh_previous_matching();

  /// Call it once the scheduler is done, and say whether that has set `matched_lengths`. Returns
  /// the matching that this slot's cells follow.
  std::span<const Port> follow(bool has_lengths);

  /// Removes the head of each queue in that matching, and returns their count. It lists them in
  /// order of input. How long each has waited is in `delays` after `queues.settle()`. Both arrays
  /// need kLanes entries to spare.
  std::size_t take_heads(Slot now, Edge* edges, Slot* delays);

  /// Between slots. Only these inputs' part of the state is used.
  void save(SwitchState& state) const;
  void restore(const SwitchState& state);

  const PortRange range;
  QueueBank queues;
  /// By place in `range`: the output in the latest decision, or kNoPort.
  std::vector<Port> matching;
  /// By place: the length of that queue, or 0.
  std::vector<Length> matched_lengths;

 private:
  std::span<const Arrival> drop_at_full_buffers(std::span<const Arrival> arrivals);
  void list_newest();
  [[nodiscard]] const std::vector<Port>& followed() const {
    return decision_slots_ == 1 ? matching : in_force_;
  }
  /// Sets `matched_lengths` from the queues.
  void weigh(std::span<const Port> outputs);

  Length buffer_;
  unsigned decision_slots_;
  /// The slots since the latest decision began.
  unsigned turn_ = 0;
  std::span<const Edge> newest_;
  std::vector<Length> newest_lengths_;
  std::vector<Port> work_;

  // Only for finite buffers and slow decisions; the first three by place.
  std::vector<Length> held_;
  std::vector<Port> latest_outputs_;
  std::vector<Port> in_force_;
  std::vector<Edge> edges_;
  std::vector<Port> dropped_;
};

}  // namespace serenade
