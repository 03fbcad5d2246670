// Storage for queued cells: FIFO lists threaded through one array.
#pragma once

#include <cstdint>
#include <vector>

#include "core/types.hpp"

namespace serenade {

class CellPool {
 public:
  /// The ends of one list. The caller keeps its length; the ends mean nothing while that is 0.
  struct Ends {
    std::uint32_t head = 0;
    std::uint32_t tail = 0;
  };

  void append(Ends& list, bool is_empty, Slot arrival) {
    if (free_ == 0) [[unlikely]] {
      grow();
    }
    const std::uint32_t fresh = free_;
    Cell& cell = cells_[fresh];
    free_ = cell.next;
    cell.arrival = arrival;
    // Emptiness is unpredictable, so it selects by mask: an empty list links from spare cell 0.
    const std::uint32_t keep = static_cast<std::uint32_t>(is_empty) - 1;
    cells_[list.tail & keep].next = fresh;
    list.head = (list.head & keep) | (fresh & ~keep);
    list.tail = fresh;
  }

  /// Removes the head of a non-empty list, and returns its arrival slot.
  Slot remove_head(Ends& list) {
    const std::uint32_t head = list.head;
    Cell& cell = cells_[head];
    list.head = cell.next;
    cell.next = free_;
    free_ = head;
    // A queue that is served is likely to be served again in the next slot.
    __builtin_prefetch(&cells_[list.head]);
    return cell.arrival;
  }

  template <typename Visit>
  void for_each(Ends list, std::uint32_t length, Visit visit) const {
    for (std::uint32_t at = list.head; length > 0; --length, at = cells_[at].next) {
      visit(Slot{cells_[at].arrival});
    }
  }

 private:
  struct __attribute__((packed, aligned(4))) Cell {
    Slot arrival = 0;
    std::uint32_t next = 0;
  };

  __attribute__((noinline)) void grow() {
    constexpr std::uint32_t kStep = 256;
    free_ = static_cast<std::uint32_t>(cells_.size());
    for (std::uint32_t i = 1; i <= kStep; ++i) {
      cells_.push_back({0, i == kStep ? 0 : free_ + i});
    }
  }

  std::vector<Cell> cells_{1};
  std::uint32_t free_ = 0;
};

}  // namespace serenade
