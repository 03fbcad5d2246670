#include "core/queue_bank.hpp"

#include <absl/container/flat_hash_map.h>

#include <algorithm>

namespace serenade {

struct QueueBank::Maps {
  struct Queue {
    Length length = 0;
    CellPool::Ends ends;
  };
  std::vector<absl::flat_hash_map<Port, Queue>> rows;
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

void QueueBank::mapped_push(Port row, Port output, Slot arrival) {
  Maps::Queue& queue = maps_->rows[row][output];
  pool_.append(queue.ends, queue.length++ == 0, arrival);
}

Slot QueueBank::mapped_pop(Port row, Port output) {
  auto& queues = maps_->rows[row];
  const auto found = queues.find(output);
  const Slot arrival = pool_.remove_head(found->second.ends);
  if (--found->second.length == 0) {
    queues.erase(found);
  }
  return arrival;
}

void QueueBank::mapped_prefetch(Port row, Port output) const {
  maps_->rows[row].prefetch(output);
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
  for (Port output = 0, ports = ports_; output < ports; ++output) {
    const Length length = lengths[output];
    *next = {output, length};
    next += length != 0 ? 1 : 0;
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
