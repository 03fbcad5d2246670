#include "switch/queues/queue_maps.hpp"

#include <algorithm>
#include <utility>

namespace serenade {
namespace {

constexpr std::size_t kAhead = 24;

/// Calls visit(i) for each i below `count`, and fetch(i) some time before it, so that the misses
/// in the cache overlap.
template <typename Fetch, typename Visit>
void fetching_ahead(std::size_t count, Fetch fetch, Visit visit) {
  for (std::size_t i = 0; i < count; ++i) {
    fetch(std::min(i + kAhead, count - 1));
    visit(i);
  }
}

}  // namespace

void QueueMaps::prefetch_list(Port row, Port output) const {
  const RowMaps::Entry queue = maps_.get(row, output);
  pool_.prefetch(queue.cells & (0 - CellPool::Place{queue.length > 1}));
}

Length QueueMaps::length(Port input, Port output) const {
  return maps_.get(input - first_, output).length;
}

Length QueueMaps::push(Port input, Port output, Stamp stamp) {
  RowMaps::Entry& queue = maps_(input - first_, output);
  if (++queue.length == 1) {
    queue.cells = stamp;
    return 1;
  }
  pool_.reserve(2);
  CellPool::Editor pool(pool_);
  const CellPool::Place head = queue.length == 2 ? pool.open() : pool_.spare(queue.cells);
  if (queue.length == 2) {
    pool.append(queue.cells, std::exchange(queue.cells, head));
  }
  pool.append(queue.cells, stamp);
  pool_.spare(queue.cells) = head;
  return queue.length;
}

Stamp QueueMaps::pop(Port input, Port output) {
  RowMaps::Entry& queue = maps_(input - first_, output);
  if (--queue.length == 0) {
    maps_.erase(input - first_, output);
    return queue.cells;
  }
  CellPool::Editor pool(pool_);
  CellPool::Place& head = pool_.spare(queue.cells);
  const Stamp stamp = pool.remove(head);
  if (queue.length == 1) {
    queue.cells = pool.remove(head);
    pool.close(head);
  }
  return stamp;
}

[[gnu::flatten]] void QueueMaps::push_all(std::span<const Arrival> cells, Stamp stamp,
                                          Length* new_lengths) {
  fetching_ahead(
      cells.size(),
      [&](std::size_t i) { maps_.prefetch(cells[i].input - first_, cells[i].output); },
      [&](std::size_t i) { new_lengths[i] = push(cells[i].input, cells[i].output, stamp); });
}

void QueueMaps::lengths_of(std::span<const Port> outputs, Length* lengths) const {
  fetching_ahead(
      outputs.size(),
      [&](std::size_t row) { maps_.prefetch(static_cast<Port>(row), outputs[row]); },
      [&](std::size_t row) {
        lengths[row] = maps_.get(static_cast<Port>(row), outputs[row]).length;
      });
}

void QueueMaps::lengths_at(std::span<const Edge> queues, Length* lengths) const {
  fetching_ahead(
      queues.size(),
      [&](std::size_t i) { maps_.prefetch(queues[i].input - first_, queues[i].output); },
      [&](std::size_t i) { lengths[i] = length(queues[i].input, queues[i].output); });
}

[[gnu::flatten]] void QueueMaps::pop_all(std::span<const Edge> queues, Slot now, Slot* delays) {
  fetching_ahead(
      queues.size(),
      [&](std::size_t i) {
        maps_.prefetch(queues[i].input - first_, queues[i].output);
        const Edge nearer = queues[i - std::min(i, kAhead / 2)];
        prefetch_list(nearer.input - first_, nearer.output);
      },
      [&](std::size_t i) { delays[i] = now - pop(queues[i].input, queues[i].output); });
}

}  // namespace serenade
