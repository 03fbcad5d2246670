// The state of a rank's ports, with an array for each field. A round then touches only the fields
// that it uses, and work that is the same at every port is done with vector instructions.
#pragma once

#include <memory>
#include <vector>

#include "schedulers/serena/ports/state.hpp"

namespace serenade::serena {

/// Owns arrays of one length.
class ColumnStore {
 public:
  explicit ColumnStore(std::size_t length) : length_(length) {}

  /// An array of default values, for whichever pointer it is given to.
  template <typename T>
  operator T*() {
    const auto column = std::make_shared<std::vector<T>>(length_);
    columns_.push_back(column);
    return column->data();
  }

 private:
  std::size_t length_;
  std::vector<std::shared_ptr<void>> columns_;
};

// These two are cheap to copy. A loop keeps a copy, which a store through a port cannot alias.

struct InputColumns {
  InputPort operator[](std::size_t place) const {
    const Port id = range.first + static_cast<Port>(place);
    return {id,
            green[place],
            red[place],
            green_weight[place],
            red_weight[place],
            proposed[place],
            standing[place],
            brokered[place],
            iterations[place],
            has_halted[place],
            colour[place],
            search_moves[place],
            held[place],
            held_for[place],
            {*queues, id},
            {*knowledge, place}};
  }

  PortRange range;
  QueueBank* queues;
  KnowledgeTable* knowledge;
  ColumnStore* store;
  Port* green = *store;
  Port* red = *store;
  Weight* green_weight = *store;
  Weight* red_weight = *store;
  Proposal* proposed = *store;
  Standing* standing = *store;
  std::array<ShortPort, 2>* brokered = *store;
  std::uint8_t* iterations = *store;
  std::uint32_t* has_halted = *store;
  Colour* colour = *store;
  std::uint8_t* search_moves = *store;
  Weight* held = *store;
  ShortPort* held_for = *store;
};

struct OutputColumns {
  OutputPort operator[](std::size_t place) const {
    return {range.first + static_cast<Port>(place), longest[place], winner[place], standing[place],
            edges[place]};
  }

  PortRange range;
  ColumnStore* store;
  Length* longest = *store;
  Port* winner = *store;
  Standing* standing = *store;
  AnnouncedEdges* edges = *store;
};

}  // namespace serenade::serena
