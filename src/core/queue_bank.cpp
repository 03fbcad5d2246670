#include "core/queue_bank.hpp"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <bit>

#include "core/lanes.hpp"

namespace serenade {

struct QueueBank::Maps {
  struct Queue {
    Length length = 0;
    /// Most queues of a large switch hold one cell, and then its arrival slot stands here instead.
    CellPool::Ends ends;

    [[nodiscard]] Slot only_cell() const { return std::bit_cast<Slot>(ends); }
    void set_only_cell(Slot arrival) { ends = std::bit_cast<CellPool::Ends>(arrival); }
  };
  std::vector<absl::flat_hash_map<Port, Queue>> rows;
  std::uint64_t pooled = 0;
};

QueueBank::QueueBank(Port ports, PortRange inputs, bool sampled)
    : ports_(ports),
      first_(inputs.first),
      is_table_(std::uint64_t{ports} * inputs.size() <= kMaxTableEntries),
      sampled_(sampled),
      maps_(std::make_unique<Maps>()),
      backlogs_(sampled ? inputs.size() : 0) {
  if (is_table_) {
    lengths_.resize(std::size_t{ports} * inputs.size());
    ends_.resize(lengths_.size());
    dense_index_ = DenseCellIndex(ports, sampled ? inputs.size() : 0);
  } else {
    maps_->rows.resize(inputs.size());
    sparse_index_ = SparseCellIndex(sampled ? inputs.size() : 0);
  }
}

QueueBank::~QueueBank() = default;

void QueueBank::index_push(Port row, Port output) {
  ++backlogs_[row];
  if (is_table_) {
    dense_index_.add(row, output, 1);
  } else {
    sparse_index_.add(row, output);
  }
}

void QueueBank::index_pop(Port row, Port output) {
  --backlogs_[row];
  if (is_table_) {
    dense_index_.add(row, output, ~0U);
  } else {
    sparse_index_.remove(row, output);
  }
}

Length QueueBank::mapped_length(Port row, Port output) const {
  const auto& queues = maps_->rows[row];
  const auto found = queues.find(output);
  return found == queues.end() ? 0 : found->second.length;
}

Length QueueBank::mapped_push(Port row, Port output, Slot arrival) {
  Maps::Queue& queue = maps_->rows[row][output];
  if (++queue.length == 1) {
    queue.set_only_cell(arrival);
    return 1;
  }
  maps_->pooled += queue.length == 2 ? 2 : 1;
  pool_.reserve(maps_->pooled);
  CellPool::Editor pool(pool_);
  if (queue.length == 2) {
    pool.append(queue.ends, true, queue.only_cell());
  }
  pool.append(queue.ends, false, arrival);
  return queue.length;
}

Slot QueueBank::mapped_pop(Port row, Port output) {
  auto& queues = maps_->rows[row];
  const auto found = queues.find(output);
  if (found == queues.end()) {
    return kIdle;
  }
  --queued_;
  if (sampled_) {
    index_pop(row, output);
  }
  Maps::Queue& queue = found->second;
  if (--queue.length == 0) {
    const Slot arrival = queue.only_cell();
    queues.erase(found);
    return arrival;
  }
  maps_->pooled -= queue.length == 1 ? 2 : 1;
  CellPool::Editor pool(pool_);
  const Slot arrival = pool.remove_head(queue.ends, false);
  if (queue.length == 1) {
    queue.set_only_cell(pool.remove_head(queue.ends, false));
  }
  return arrival;
}

void QueueBank::prefetch(Port input, Port output) const {
  maps_->rows[input - first_].prefetch(output);
}

void QueueBank::push_all(std::span<const Arrival> cells, Slot arrival, Length* new_lengths) {
  if (!is_table_) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const Arrival ahead = cells[std::min(i + kLookAhead, cells.size() - 1)];
      prefetch(ahead.input, ahead.output);
      new_lengths[i] = push(cells[i].input, cells[i].output, arrival);
    }
    return;
  }
  queued_ += cells.size();
  pool_.reserve(queued_);
  CellPool::Editor pool(pool_);
  Length* const lengths = lengths_.data();
  CellPool::Ends* const ends = ends_.data();
  const Port ports = ports_;
  const Port first = first_;
  if (pool_.is_large()) {
    // A short loop has many more misses under way at once.
    for (const Arrival& cell : cells) {
      const Port at = (cell.input - first) * ports + cell.output;
      __builtin_prefetch(&lengths[at]);
      pool_.prefetch(ends[at].tail);
    }
  }
  for (const Arrival& cell : cells) {
    const Port at = (cell.input - first) * ports + cell.output;
    const Length length = ++lengths[at];
    *new_lengths++ = length;
    pool.append(ends[at], length == 1, arrival);
  }
  for (const Arrival cell : cells.first(sampled_ ? cells.size() : 0)) {
    index_push(cell.input - first, cell.output);
  }
}

void QueueBank::lengths_of(std::span<const Port> outputs, Length* lengths) const {
  if (!is_table_) {
    for (Port row = 0; row < outputs.size(); ++row) {
      const std::size_t ahead = std::min(row + kLookAhead, outputs.size() - 1);
      maps_->rows[ahead].prefetch(outputs[ahead]);
      lengths[row] = mapped_length(row, outputs[row]);
    }
    return;
  }
  const Length* row = lengths_.data();
  const std::size_t ports = ports_;
#pragma GCC unroll 8
  for (const Port output : outputs) {
    *lengths++ = row[output];
    row += ports;
  }
}

void QueueBank::pop_all(std::span<const Port> places, const Port* outputs, Slot now, Slot* delays) {
  if (!is_table_) {
    for (std::size_t i = 0; i < places.size(); ++i) {
      const Port ahead = places[std::min(i + kLookAhead, places.size() - 1)];
      maps_->rows[ahead].prefetch(outputs[ahead]);
      delays[i] = now - pop(first_ + places[i], outputs[places[i]]);
    }
    return;
  }
  queued_ -= places.size();
  CellPool::Editor pool(pool_);
  Length* const lengths = lengths_.data();
  CellPool::Ends* const ends = ends_.data();
  const Port ports = ports_;
  if (pool_.is_large()) {
    for (const Port row : places) {
      pool_.prefetch(ends[row * ports + outputs[row]].head);
    }
  }
  for (const Port row : places) {
    const Port at = row * ports + outputs[row];
    --lengths[at];
    *delays++ = now - pool.remove_head(ends[at], false);
  }
  for (const Port row : places.first(sampled_ ? places.size() : 0)) {
    index_pop(row, outputs[row]);
  }
}

std::span<const QueueEntry> QueueBank::non_empty(Port input) const {
  entries_.resize(ports_);
  QueueEntry* next = entries_.data();
  if (!is_table_) {
    for (const auto& [output, queue] : maps_->rows[input - first_]) {
      *next++ = {output, queue.length};
    }
    return {entries_.data(), next};
  }
  const Length* lengths = &lengths_[place(input, 0)];
  outputs_.resize(ports_ + kLanes);
  const std::size_t count = list_indices({lengths, ports_}, false, outputs_.data());
  for (const Port output : std::span(outputs_).first(count)) {
    *next++ = {output, lengths[output]};
  }
  return {entries_.data(), next};
}

Bytes QueueBank::save(Port input) const {
  const std::span<const QueueEntry> found = non_empty(input);
  std::vector<QueueEntry> queues(found.begin(), found.end());
  std::sort(queues.begin(), queues.end(),
            [](QueueEntry a, QueueEntry b) { return a.output < b.output; });
  Bytes saved;
  ByteWriter out(saved);
  for (const auto [output, length] : queues) {
    out.put_varint(output);
    out.put_varint(length);
    const CellPool::Ends ends =
        is_table_ ? ends_[place(input, output)] : maps_->rows[input - first_].at(output).ends;
    if (!is_table_ && length == 1) {
      out.put_varint(Maps::Queue{length, ends}.only_cell());
      continue;
    }
    Slot previous = 0;
    pool_.for_each(ends, length, [&](Slot arrival) {
      out.put_varint(arrival - previous);
      previous = arrival;
    });
  }
  return saved;
}

void QueueBank::restore(Port input, ByteView saved) {
  for (ByteReader in(saved); !in.rest().empty();) {
    const std::uint64_t output = in.get_varint();
    ByteReader::require(output < ports_);
    Slot arrival = 0;
    for (std::uint64_t left = in.get_varint(); left > 0; --left) {
      arrival += in.get_varint();
      push(input, static_cast<Port>(output), arrival);
    }
  }
}

}  // namespace serenade
