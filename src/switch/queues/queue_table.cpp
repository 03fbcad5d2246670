#include "switch/queues/queue_table.hpp"

#include "core/tuning/blocks.hpp"
#include "core/tuning/lanes.hpp"

namespace serenade {

QueueTable::QueueTable(Port ports, PortRange inputs)
    : ports_(ports),
      inputs_(inputs),
      lengths_(std::size_t{ports} * inputs.size() + kLanes),
      lists_(lengths().size()) {}

void QueueTable::push_all(std::span<const Arrival> cells, Stamp stamp, Length* new_lengths) {
  CellLists::Index* const noted = lists_.note_arrivals(cells.size(), stamp);
  place_in_table(cells, inputs_, ports_, noted);
  Length* const lengths = lengths_.data();
  in_blocks<8>(
      padded(cells.size()), [=](std::size_t i) { return std::size_t{noted[i]}; },
      [=](std::size_t i, std::size_t queue) { new_lengths[i] = ++lengths[queue]; });
}

void QueueTable::lengths_of(std::span<const Port> outputs, Length* lengths) const {
  const Length* row = lengths_.data();
  const std::size_t ports = ports_;
#pragma GCC unroll 8
  for (const Port output : outputs) {
    *lengths++ = row[output];
    row += ports;
  }
}

void QueueTable::lengths_at(std::span<const Edge> queues, Length* lengths) const {
  const Length* const table = lengths_.data();
  const Port ports = ports_;
  const Port first = inputs_.first;
  for (const Edge& queue : queues) {
    *lengths++ = table[(queue.input - first) * ports + queue.output];
  }
}

void QueueTable::pop_all(std::span<const Edge> queues, Slot now, Slot* delays) {
  CellLists::Index* const noted = lists_.note_departures(queues.size(), now, delays);
  place_in_table(queues, inputs_, ports_, noted);
  Length* const lengths = lengths_.data();
  in_blocks<8>(
      padded(queues.size()), [=](std::size_t i) { return std::size_t{noted[i]}; },
      [=](std::size_t /*i*/, std::size_t queue) { --lengths[queue]; });
}

Queue* QueueTable::list(Port input, Queue* queues) const {
  const Length* lengths = &lengths_[place(input, 0)];
  outputs_.resize(ports_ + kLanes);
  const std::size_t count = list_indices({lengths, ports_}, false, outputs_.data());
  for (const Port output : std::span(outputs_).first(count)) {
    *queues++ = {output, lengths[output]};
  }
  return queues;
}

}  // namespace serenade
