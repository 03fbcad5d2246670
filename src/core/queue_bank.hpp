// The queues of a range of inputs: one FIFO for each output.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/bytes.hpp"
#include "core/cell_index.hpp"
#include "core/cell_pool.hpp"
#include "core/types.hpp"

namespace serenade {

using Length = std::uint32_t;

struct QueueEntry {
  Port output;
  Length length;

  bool operator==(const QueueEntry&) const = default;
};

/// A table of every queue while that is small, and otherwise a map of the non-empty ones, so that
/// memory is O(inputs + queued cells).
class QueueBank {
 public:
  static constexpr std::uint64_t kMaxTableEntries = 1 << 20;

  /// `sampled` keeps the index that output_of_cell needs.
  QueueBank(Port ports, PortRange inputs, bool sampled);
  QueueBank(const QueueBank&) = delete;
  QueueBank& operator=(const QueueBank&) = delete;
  ~QueueBank();

  [[nodiscard]] Length length(Port input, Port output) const {
    if (!is_table_) [[unlikely]] {
      return mapped_length(input - first_, output);
    }
    return lengths_[place(input, output)];
  }

  void push(Port input, Port output, Slot arrival) {
    if (is_table_) [[likely]] {
      const std::size_t at = place(input, output);
      pool_.append(ends_[at], lengths_[at]++ == 0, arrival);
    } else {
      mapped_push(input - first_, output, arrival);
    }
    ++queued_;
    if (sampled_) {
      index_push(input - first_, output);
    }
  }

  /// Removes the head of a non-empty queue, and returns its arrival slot.
  Slot pop(Port input, Port output) {
    --queued_;
    if (sampled_) {
      index_pop(input - first_, output);
    }
    if (!is_table_) [[unlikely]] {
      return mapped_pop(input - first_, output);
    }
    const std::size_t at = place(input, output);
    --lengths_[at];
    return pool_.remove_head(ends_[at]);
  }

  /// Hints that a queue is about to be used.
  void prefetch(Port input, Port output) const {
    if (is_table_) [[likely]] {
      __builtin_prefetch(&lengths_[place(input, output)]);
      __builtin_prefetch(&ends_[place(input, output)]);
    } else {
      mapped_prefetch(input - first_, output);
    }
  }

  /// Whether the queues outgrow a processor's nearest cache, so that `prefetch` pays.
  [[nodiscard]] bool is_large() const { return !is_table_ || lengths_.size() > 4096; }

  /// The cells at all of the bank's inputs.
  [[nodiscard]] std::uint64_t queued() const { return queued_; }

  /// An input's non-empty queues, in no particular order. The next call reuses the storage.
  [[nodiscard]] std::span<const QueueEntry> non_empty(Port input) const;

  /// Every length, row by row, of a bank that is small enough for a table.
  [[nodiscard]] std::span<const Length> table() const { return lengths_; }

  /// The cells at one input of a sampled bank.
  [[nodiscard]] Length backlog(Port input) const { return backlogs_[input - first_]; }

  /// The output of an input's cell number `rank`, counting by output, in a sampled bank.
  [[nodiscard]] Port output_of_cell(Port input, Length rank) const {
    return is_table_ ? dense_index_.find(input - first_, rank)
                     : sparse_index_.find(input - first_, rank);
  }

  /// One input's cells, in a form that does not depend on the bank that holds them.
  [[nodiscard]] Bytes save(Port input) const;
  void restore(Port input, ByteView saved);

 private:
  struct Maps;

  [[nodiscard]] std::size_t place(Port input, Port output) const {
    return (input - first_) * ports_ + output;
  }

  void index_push(Port row, Port output);
  void index_pop(Port row, Port output);
  [[nodiscard]] Length mapped_length(Port row, Port output) const;
  void mapped_push(Port row, Port output, Slot arrival);
  Slot mapped_pop(Port row, Port output);
  void mapped_prefetch(Port row, Port output) const;

  Port ports_;
  Port first_;
  bool is_table_;
  bool sampled_;
  std::uint64_t queued_ = 0;
  CellPool pool_;
  std::vector<Length> lengths_;
  std::vector<CellPool::Ends> ends_;
  std::unique_ptr<Maps> maps_;
  std::vector<Length> backlogs_;
  DenseCellIndex dense_index_;
  SparseCellIndex sparse_index_;
  mutable std::vector<QueueEntry> entries_;
};

}  // namespace serenade
