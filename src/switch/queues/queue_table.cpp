#include "switch/queues/queue_table.hpp"

#include <algorithm>
#include <cstring>

#include "core/lanes.hpp"

namespace serenade {

QueueTable::QueueTable(Port ports, PortRange inputs)
    : ports_(ports),
      first_(inputs.first),
      lengths_(std::size_t{ports} * inputs.size()),
      lists_(lengths_.size()) {}

void QueueTable::number(std::span<const Edge> queues, CellLists::Index* numbers) const {
  constexpr std::size_t kBlock = 8;
  if (queues.size() < kBlock) {
    std::ranges::transform(queues, numbers,
                           [this](Edge edge) { return place(edge.input, edge.output); });
    return;
  }
  // The last block overlaps the one before, so that no odd end needs a loop of its own.
  vectorized([queues, numbers, ports = ports_, skipped = first_ * ports_] {
    for (std::size_t next = 0; next < queues.size(); next += kBlock) {
      const std::size_t at = std::min(next, queues.size() - kBlock);
      using Block [[gnu::vector_size(kBlock * sizeof(Edge))]] = std::uint32_t;
      Block block;
      std::memcpy(&block, &queues[at], sizeof(block));
      block = (block & 0xffffU) * ports + (block >> 16) - skipped;
      std::memcpy(numbers + at, &block, sizeof(block));
    }
  });
}

void QueueTable::push_all(std::span<const Arrival> cells, Stamp stamp, Length* new_lengths) {
  CellLists::Index* const noted = lists_.note_arrivals(cells.size(), stamp);
  number(cells, noted);
  Length* const lengths = lengths_.data();
#pragma GCC unroll 4
  for (std::size_t i = 0; i < cells.size(); ++i) {
    new_lengths[i] = ++lengths[noted[i]];
  }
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
  const Port first = first_;
  for (const Edge& queue : queues) {
    *lengths++ = table[(queue.input - first) * ports + queue.output];
  }
}

void QueueTable::pop_all(std::span<const Edge> queues, Slot now, Slot* delays) {
  CellLists::Index* const noted = lists_.note_departures(queues.size(), now, delays);
  number(queues, noted);
  Length* const lengths = lengths_.data();
#pragma GCC unroll 4
  for (const CellLists::Index queue : std::span(noted, queues.size())) {
    --lengths[queue];
  }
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
