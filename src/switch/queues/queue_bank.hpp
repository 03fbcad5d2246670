// The queues of a range of inputs: one FIFO for each output.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/arrivals.hpp"
#include "core/bytes.hpp"
#include "core/types.hpp"
#include "switch/queues/arrival_clock.hpp"
#include "switch/queues/arrival_order.hpp"
#include "switch/queues/cell_index.hpp"
#include "switch/queues/queue_maps.hpp"
#include "switch/queues/queue_table.hpp"

namespace serenade {

/// A table of every queue while that is small, and otherwise a map of the non-empty ones, so that
/// memory is O(inputs + queued cells).
class QueueBank {
 public:
  static constexpr std::uint64_t kMaxTableEntries = 1 << 20;

  QueueBank(Port ports, PortRange inputs);

  [[nodiscard]] Length length(Port input, Port output) const {
    if (!is_table_) [[unlikely]] {
      return maps_.length(input, output);
    }
    return table_.length(input, output);
  }

  /// Returns the queue's new length. No cell in the queue may have come later.
  Length push(Port input, Port output, Slot arrival);
  /// Removes the head of a queue, and returns its arrival slot; kIdle if it is empty.
  Slot pop(Port input, Port output);

  // The same for many queues at once, which is much faster. An input has at most one of the
  // `cells`. `outputs` has one for each of the bank's inputs, and none is kNoPort.
  // `new_lengths` and `delays` need kLanes entries to spare.
  void push_all(std::span<const Arrival> cells, Slot arrival, Length* new_lengths);
  void lengths_of(std::span<const Port> outputs, Length* lengths) const;
  void lengths_at(std::span<const Edge> queues, Length* lengths) const;
  /// Pops non-empty queues, at most one of each input. How long each cell has waited is in `delays`
  /// only after `settle`, which is cheaper when it is called for many slots at once.
  void pop_all(std::span<const Edge> queues, Slot now, Slot* delays);
  void settle() { table_.settle(); }

  /// Whether `backlog` or `output_of_cell` has been called.
  [[nodiscard]] bool is_numbered() const { return is_numbered_; }

  /// Whether it keeps only the non-empty queues.
  [[nodiscard]] bool is_mapped() const { return !is_table_; }

  /// The cells at all of the bank's inputs.
  [[nodiscard]] std::uint64_t queued() const { return queued_; }

  /// An input's non-empty queues, in no particular order. The next call reuses the storage.
  [[nodiscard]] std::span<const Queue> non_empty(Port input) const;

  /// Every length, row by row, of a bank that is small enough for a table.
  [[nodiscard]] std::span<const Length> table() const { return table_.lengths(); }

  /// The arrival slots of a queue's cells.
  [[nodiscard]] std::vector<Slot> arrivals(Port input, Port output) const;

  // Each of these needs an index, which the bank keeps from the first call on.

  /// The cells at one input.
  [[nodiscard]] Length backlog(Port input) {
    return is_numbered_ ? backlogs_[input - first_] : first_backlog(input);
  }

  /// The output of an input's cell number `rank`, counting by output.
  [[nodiscard]] Port output_of_cell(Port input, Length rank) {
    number_cells();
    return is_table_ ? dense_index_.find(input - first_, rank)
                     : sparse_index_.find(input - first_, rank);
  }

  /// The output of the cell that has been longest at an input, or kNoPort.
  [[nodiscard]] Port oldest(Port input);

  /// One input's cells, in a form that does not depend on the bank that holds them.
  [[nodiscard]] Bytes save(Port input) const;
  void restore(Port input, ByteView saved);

 private:
  void number_cells() {
    if (!is_numbered_) [[unlikely]] {
      build_numbering();
    }
  }
  [[gnu::cold]] Length first_backlog(Port input);
  [[gnu::cold]] void build_numbering();
  /// Calls visit(arrival slot) for the first `count` cells of a queue that has so many.
  template <typename Visit>
  void for_each_cell(Port input, Port output, Length count, Visit visit) const;
  [[nodiscard]] bool has_left(Port input, Port output, Slot arrival) const;
  void note_order(Port input, Port output, Slot arrival);
  void index_push(std::span<const Edge> cells);
  void index_pop(std::span<const Edge> cells);
  void restart_clock(Slot base);

  Port ports_;
  Port first_;
  Port rows_;
  bool is_table_;
  bool is_numbered_ = false;
  std::uint64_t queued_ = 0;
  /// One of the two has no inputs.
  QueueTable table_;
  QueueMaps maps_;
  ArrivalClock clock_;
  std::vector<Length> backlogs_;
  DenseCellIndex dense_index_;
  SparseCellIndex sparse_index_;
  std::vector<ArrivalOrder> order_;
  mutable std::vector<Queue> entries_;
};

}  // namespace serenade
