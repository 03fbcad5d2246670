// The queues of a large switch: only those that have cells.
#pragma once

#include <span>

#include "core/arrivals.hpp"
#include "switch/queues/cell_pool.hpp"
#include "switch/queues/row_maps.hpp"

namespace serenade {

/// QueueTable has the same interface, and QueueBank describes it. Most queues of a large switch
/// hold one cell, and an entry then has its stamp. Otherwise it has the tail of a list, and the
/// list's head is in the spare word beside that.
class QueueMaps {
 public:
  explicit QueueMaps(PortRange inputs) : first_(inputs.first), maps_(inputs.size()) {}

  [[nodiscard]] Length length(Port input, Port output) const;
  Length push(Port input, Port output, Stamp stamp);
  Stamp pop(Port input, Port output);

  void push_all(std::span<const Arrival> cells, Stamp stamp, Length* new_lengths);
  void lengths_of(std::span<const Port> outputs, Length* lengths) const;
  void lengths_at(std::span<const Edge> queues, Length* lengths) const;
  void pop_all(std::span<const Edge> queues, Slot now, Slot* delays);

  Queue* list(Port input, Queue* queues) const { return maps_.list(input - first_, queues); }

  template <typename Visit>
  void for_each_cell(Port input, Port output, Length count, Visit visit) const {
    if (const RowMaps::Entry queue = maps_.get(input - first_, output); queue.length == 1) {
      visit(queue.cells);
    } else {
      pool_.for_each(pool_.spare(queue.cells), count, visit);
    }
  }

 private:
  /// Once the queue's entry is in the cache.
  void prefetch_list(Port row, Port output) const;

  Port first_;
  RowMaps maps_;
  CellPool pool_;
};

}  // namespace serenade
