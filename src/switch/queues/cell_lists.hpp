// The cells of a table of queues. A scheduler reads only the queues' lengths, so cells that come
// and go are at first only noted. Many slots' cells are then moved in two long loops, in which the
// misses in the cache overlap.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/tuning/lanes.hpp"
#include "switch/queues/cell_pool.hpp"

namespace serenade {

class CellLists {
 public:
  /// The number of a queue.
  using Index = std::uint32_t;

  explicit CellLists(std::size_t queues);

  /// Notes that some queues each get a cell. Returns room in which the caller must list them, and
  /// may pad the list with any numbers up to kLanes past the last queue's.
  [[nodiscard]] Index* note_arrivals(std::size_t count, Stamp stamp) {
    const std::size_t first = arrivals_.size;
    Index* const room = arrivals_.add(count);
    if (stamps_.size() != arrivals_.queues.size()) [[unlikely]] {
      stamps_.resize(arrivals_.queues.size());
    }
    fill_padded(&stamps_[first], count, stamp);
    return room;
  }
  /// The same for queues that each lose a cell. After `settle`, `delays` has `now` minus each one's
  /// stamp. It needs kLanes entries to spare.
  [[nodiscard]] Index* note_departures(std::size_t count, Slot now, Slot* delays) {
    fill_padded(delays, count, now);
    if (delays_.empty() || delays_.back().data() + delays_.back().size() != delays) {
      delays_.emplace_back(delays, count);
    } else {
      delays_.back() = {delays_.back().data(), delays + count};
    }
    return departures_.add(count);
  }

  /// Carries out all that is noted.
  void settle() {
    if (arrivals_.size + delays_.size() != 0) {
      move_cells();
    }
  }

  // These settle first.

  void append(Index queue, Stamp stamp) {
    settle();
    pool_.reserve(1);
    CellPool::Editor(pool_).append(tails_[queue], stamp);
  }

  Stamp remove(Index queue) {
    settle();
    return CellPool::Editor(pool_).remove(heads_[queue]);
  }

  template <typename Visit>
  void for_each(Index queue, Length count, Visit visit) {
    settle();
    pool_.for_each(heads_[queue], count, visit);
  }

 private:
  /// How many cells before its turn a cell's chunk is fetched.
  static constexpr std::size_t kAhead = 96;

  struct Journal {
    Index* add(std::size_t count) {
      if (queues.size() < size + count + kAhead) [[unlikely]] {
        queues.resize(2 * (size + count + kAhead));
      }
      size += count;
      return queues.data() + (size - count);
    }

    /// Those of all the noted cells, and then at least kAhead more that mean nothing.
    std::vector<Index> queues;
    std::size_t size = 0;
  };

  template <typename T>
  static void fill_padded(T* values, std::size_t count, T value) {
    for (std::size_t at = 0; at < count; at += kLanes) {
      std::fill_n(values + at, kLanes, value);
    }
  }

  void move_cells();
  template <bool kFetchesAhead>
  void move_arrivals();
  template <bool kFetchesAhead>
  void move_departures(const Index* queues, std::span<Slot> delays);

  CellPool pool_;
  // An arrival needs no head, and a departure no tail.
  HugeVector<CellPool::Place> heads_;
  HugeVector<CellPool::Place> tails_;
  Journal arrivals_;
  std::vector<Stamp> stamps_;
  Journal departures_;
  /// Of all the noted departures. Arrays that lie end to end are joined.
  std::vector<std::span<Slot>> delays_;
};

}  // namespace serenade
