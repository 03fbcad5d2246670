#include "switch/queues/queue_bank.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace serenade {
namespace {

std::array<Edge, 1> one_cell(Port input, Port output) {
  return {{{shorten(input), shorten(output)}}};
}

}  // namespace

QueueBank::QueueBank(Port ports, PortRange inputs)
    : ports_(ports),
      first_(inputs.first),
      rows_(inputs.size()),
      // Thousands of simulated ranks share one memory, so a lone row of a large switch is a map.
      is_table_(std::uint64_t{ports} * rows_ <= kMaxTableEntries &&
                (rows_ > 1 || std::uint64_t{ports} * ports <= kMaxTableEntries)),
      table_(ports, is_table_ ? inputs : PortRange{}),
      maps_(is_table_ ? PortRange{} : inputs) {}

template <typename Visit>
void QueueBank::for_each_cell(Port input, Port output, Length count, Visit visit) const {
  auto slot_of = clock_.reader({shorten(input), shorten(output)});
  const auto read = [&](Stamp stamp) { visit(slot_of(stamp)); };
  if (is_table_) {
    table_.for_each_cell(input, output, count, read);
  } else if (count != 0) {
    maps_.for_each_cell(input, output, count, read);
  }
}

std::vector<Slot> QueueBank::arrivals(Port input, Port output) const {
  std::vector<Slot> slots;
  for_each_cell(input, output, length(input, output), [&](Slot slot) { slots.push_back(slot); });
  return slots;
}

void QueueBank::restart_clock(Slot base) {
  ArrivalClock clock = ArrivalClock::from(base);
  for (Port input = first_; input < first_ + rows_; ++input) {
    for (const Queue queue : non_empty(input)) {
      for_each_cell(input, queue.output, queue.length, [&](Slot arrival) {
        clock.stamp({shorten(input), shorten(queue.output)}, arrival);
      });
    }
  }
  clock_ = std::move(clock);
}

Length QueueBank::push(Port input, Port output, Slot arrival) {
  if (clock_.runs_out_before(arrival)) [[unlikely]] {
    restart_clock(arrival);
  }
  ++queued_;
  if (is_numbered_) {
    index_push(one_cell(input, output));
  }
  if (!order_.empty()) {
    note_order(input, output, arrival);
  }
  const Stamp stamp = clock_.stamp({shorten(input), shorten(output)}, arrival);
  return is_table_ ? table_.push(input, output, stamp) : maps_.push(input, output, stamp);
}

Slot QueueBank::pop(Port input, Port output) {
  if (length(input, output) == 0) {
    return kIdle;
  }
  --queued_;
  if (is_numbered_) {
    index_pop(one_cell(input, output));
  }
  const Stamp stamp = is_table_ ? table_.pop(input, output) : maps_.pop(input, output);
  return clock_.take({shorten(input), shorten(output)}, stamp);
}

Length QueueBank::first_backlog(Port input) {
  build_numbering();
  return backlogs_[input - first_];
}

void QueueBank::build_numbering() {
  is_numbered_ = true;
  backlogs_.resize(rows_);
  dense_index_ = DenseCellIndex(ports_, is_table_ ? rows_ : 0);
  sparse_index_ = SparseCellIndex(is_table_ ? 0 : rows_);
  // A caller may still be reading what non_empty gave it.
  std::vector<Queue> lent = std::exchange(entries_, {});
  for (Port row = 0; row < rows_; ++row) {
    for (const auto [output, length] : non_empty(first_ + row)) {
      for (Length cell = 0; cell < length; ++cell) {
        index_push(one_cell(first_ + row, output));
      }
    }
  }
  entries_ = std::move(lent);
}

Port QueueBank::oldest(Port input) {
  if (order_.empty()) [[unlikely]] {
    order_.resize(rows_);
    std::vector<Queue> lent = std::exchange(entries_, {});
    for (Port row = 0; row < rows_; ++row) {
      for (const Queue queue : non_empty(first_ + row)) {
        for_each_cell(first_ + row, queue.output, queue.length,
                      [&](Slot arrival) { order_[row].push(queue.output, arrival); });
      }
      order_[row].sort();
    }
    entries_ = std::move(lent);
  }
  return order_[input - first_].oldest(
      [=, this](Port output, Slot arrival) { return has_left(input, output, arrival); });
}

bool QueueBank::has_left(Port input, Port output, Slot arrival) const {
  Slot head = kIdle;
  if (length(input, output) != 0) {
    for_each_cell(input, output, 1, [&head](Slot first) { head = first; });
  }
  return head > arrival;
}

void QueueBank::note_order(Port input, Port output, Slot arrival) {
  ArrivalOrder& order = order_[input - first_];
  order.trim([=, this](Port other, Slot earlier) { return has_left(input, other, earlier); });
  order.push(output, arrival);
}

void QueueBank::index_push(std::span<const Edge> cells) {
  for (const Edge& cell : cells) {
    ++backlogs_[cell.input - first_];
  }
  if (is_table_) {
    dense_index_.add(cells, first_);
    return;
  }
  for (const Edge cell : cells) {
    sparse_index_.add(cell.input - first_, cell.output);
  }
}

void QueueBank::index_pop(std::span<const Edge> cells) {
  for (const Edge& cell : cells) {
    --backlogs_[cell.input - first_];
  }
  if (is_table_) {
    dense_index_.remove(cells, first_);
    return;
  }
  for (const Edge cell : cells) {
    sparse_index_.remove(cell.input - first_, cell.output);
  }
}

void QueueBank::push_all(std::span<const Arrival> cells, Slot arrival, Length* new_lengths) {
  const Slot since_base = arrival - clock_.base();
  if (since_base > ~Stamp{0}) [[unlikely]] {
    for (const Arrival cell : cells) {
      *new_lengths++ = push(cell.input, cell.output, arrival);
    }
    return;
  }
  queued_ += cells.size();
  if (is_table_) {
    table_.push_all(cells, static_cast<Stamp>(since_base), new_lengths);
  } else {
    maps_.push_all(cells, static_cast<Stamp>(since_base), new_lengths);
  }
  if (is_numbered_) {
    index_push(cells);
  }
  for (const Arrival cell : cells.first(order_.empty() ? 0 : cells.size())) {
    note_order(cell.input, cell.output, arrival);
  }
}

void QueueBank::lengths_of(std::span<const Port> outputs, Length* lengths) const {
  if (is_table_) {
    table_.lengths_of(outputs, lengths);
  } else {
    maps_.lengths_of(outputs, lengths);
  }
}

void QueueBank::lengths_at(std::span<const Edge> queues, Length* lengths) const {
  if (is_table_) {
    table_.lengths_at(queues, lengths);
  } else {
    maps_.lengths_at(queues, lengths);
  }
}

void QueueBank::pop_all(std::span<const Edge> queues, Slot now, Slot* delays) {
  queued_ -= queues.size();
  const Slot since_base = now - clock_.base();
  if (is_table_) {
    table_.pop_all(queues, since_base, delays);
  } else {
    maps_.pop_all(queues, since_base, delays);
  }
  for (std::size_t i = 0; clock_.has_old_cells() && i < queues.size(); ++i) {
    settle();
    delays[i] = now - clock_.take(queues[i], static_cast<Stamp>(since_base - delays[i]));
  }
  if (is_numbered_) {
    index_pop(queues);
  }
}

std::span<const Queue> QueueBank::non_empty(Port input) const {
  entries_.resize(ports_);
  Queue* const first = entries_.data();
  return {first, is_table_ ? table_.list(input, first) : maps_.list(input, first)};
}

Bytes QueueBank::save(Port input) const {
  const std::span<const Queue> found = non_empty(input);
  std::vector<Queue> queues(found.begin(), found.end());
  std::sort(queues.begin(), queues.end(), [](Queue a, Queue b) { return a.output < b.output; });
  Bytes saved;
  ByteWriter out(saved);
  for (const auto [output, length] : queues) {
    out.put_varint(output);
    out.put_varint(length);
    Slot previous = 0;
    for_each_cell(input, output, length, [&](Slot arrival) {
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
