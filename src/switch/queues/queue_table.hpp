// The queues of a small switch: a table of them all, with a row for each input.
#pragma once

#include <span>
#include <vector>

#include "core/arrivals.hpp"
#include "switch/queues/cell_lists.hpp"

namespace serenade {

/// QueueMaps has the same interface, and QueueBank describes it.
class QueueTable {
 public:
  QueueTable(Port ports, PortRange inputs);

  [[nodiscard]] Length length(Port input, Port output) const {
    return lengths_[place(input, output)];
  }
  [[nodiscard]] std::span<const Length> lengths() const {
    return {lengths_.data(), lengths_.size() - kLanes};
  }

  Length push(Port input, Port output, Stamp stamp) {
    lists_.append(place(input, output), stamp);
    return ++lengths_[place(input, output)];
  }

  /// The queue must have a cell.
  Stamp pop(Port input, Port output) {
    --lengths_[place(input, output)];
    return lists_.remove(place(input, output));
  }

  void push_all(std::span<const Arrival> cells, Stamp stamp, Length* new_lengths);
  void lengths_of(std::span<const Port> outputs, Length* lengths) const;
  void lengths_at(std::span<const Edge> queues, Length* lengths) const;
  /// `settle` writes `now` minus each stamp.
  void pop_all(std::span<const Edge> queues, Slot now, Slot* delays);
  void settle() { lists_.settle(); }

  /// Returns the end of the list.
  Queue* list(Port input, Queue* queues) const;

  template <typename Visit>
  void for_each_cell(Port input, Port output, Length count, Visit visit) const {
    lists_.for_each(place(input, output), count, visit);
  }

 private:
  [[nodiscard]] CellLists::Index place(Port input, Port output) const {
    return (input - inputs_.first) * ports_ + output;
  }

  Port ports_;
  PortRange inputs_;
  /// Ends with kLanes entries that mean nothing, for the padding of a list.
  HugeVector<Length> lengths_;
  /// Settling them changes nothing that a reader can see.
  mutable CellLists lists_;
  mutable std::vector<Port> outputs_;
};

}  // namespace serenade
