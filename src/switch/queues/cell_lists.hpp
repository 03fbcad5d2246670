// The cells of a table of queues. A scheduler reads only the queues' lengths, so cells that come
// and go are at first only noted. Many slots' cells are then moved in two long loops, in which the
// misses in the cache overlap.
#pragma once

#include <vector>

#include "switch/queues/cell_pool.hpp"

namespace serenade {

class CellLists {
 public:
  /// The number of a queue.
  using Index = std::uint32_t;

  explicit CellLists(std::size_t queues);

  /// Notes that some queues each get a cell. Returns room in which the caller must list them.
  [[nodiscard]] Index* note_arrivals(std::size_t count, Stamp stamp) {
    return arrivals_.add({count, stamp, nullptr});
  }
  /// The same for queues that each lose a cell. `settle` writes `now` minus each one's stamp.
  [[nodiscard]] Index* note_departures(std::size_t count, Slot now, Slot* delays) {
    return departures_.add({count, now, delays});
  }

  /// Carries out all that is noted.
  void settle() {
    if (arrivals_.size + departures_.size != 0) {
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
  static constexpr std::size_t kAhead = 48;

  /// The cells that come, or those that go, in one slot.
  struct Run {
    std::size_t count;
    Slot time;
    Slot* delays;
  };

  struct Journal {
    Index* add(const Run& run) {
      if (queues.size() < size + run.count + kAhead) [[unlikely]] {
        queues.resize(2 * (size + run.count + kAhead));
      }
      if (run.count != 0) {
        runs.push_back(run);
      }
      size += run.count;
      return queues.data() + (size - run.count);
    }

    std::vector<Run> runs;
    /// Those of all the runs, and then at least kAhead more that mean nothing.
    std::vector<Index> queues;
    std::size_t size = 0;
  };

  void move_cells();
  /// Empties the journal, and calls move(pool, end of the list, run, place in the run) for each
  /// cell.
  template <bool kFetchesAhead, typename Move>
  void replay(Journal& journal, CellPool::Place* ends, Move move);

  CellPool pool_;
  // An arrival needs no head, and a departure no tail.
  HugeVector<CellPool::Place> heads_;
  HugeVector<CellPool::Place> tails_;
  Journal arrivals_;
  Journal departures_;
};

}  // namespace serenade
