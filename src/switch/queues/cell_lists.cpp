#include "switch/queues/cell_lists.hpp"

#include <algorithm>

namespace serenade {
namespace {

/// The chunks of so many queues stay in a core's own cache.
constexpr std::size_t kNearQueues = 8192;
/// Room that is never used costs no memory, and spares the copies of a growing pool.
constexpr std::size_t kChunksOfAQueue = 8;
constexpr std::size_t kMostExpected = std::size_t{1} << 20;

}  // namespace

CellLists::CellLists(std::size_t queues) : heads_(queues) {
  pool_.expect(std::min(kChunksOfAQueue * queues, kMostExpected));
  pool_.reserve(queues);
  CellPool::Editor pool(pool_);
  std::ranges::generate(heads_, [&pool] { return pool.open(); });
  tails_ = heads_;
}

template <bool kFetchesAhead, typename Move>
[[gnu::noinline]] void CellLists::replay(Journal& journal, CellPool::Place* ends, Move move) {
  CellPool::Editor pool(pool_);
  const Index* queues = journal.queues.data();
  for (const Run run : journal.runs) {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < run.count; ++i) {
      if constexpr (kFetchesAhead) {
        pool.prefetch(ends[queues[i + kAhead]]);
      }
      move(pool, ends[queues[i]], run, i);
    }
    queues += run.count;
  }
  journal.runs.clear();
  journal.size = 0;
}

// No queue loses a cell before it has it, so all the arrivals can go first.
void CellLists::move_cells() {
  const auto arrive = [](CellPool::Editor& pool, CellPool::Place& tail, const Run& run,
                         std::size_t /*i*/) { pool.append(tail, static_cast<Stamp>(run.time)); };
  const auto depart = [](CellPool::Editor& pool, CellPool::Place& head, const Run& run,
                         std::size_t i) { run.delays[i] = run.time - pool.remove(head); };
  pool_.reserve(arrivals_.size);
  if (heads_.size() <= kNearQueues) {
    replay<false>(arrivals_, tails_.data(), arrive);
    replay<false>(departures_, heads_.data(), depart);
  } else {
    replay<true>(arrivals_, tails_.data(), arrive);
    replay<true>(departures_, heads_.data(), depart);
  }
}

}  // namespace serenade
