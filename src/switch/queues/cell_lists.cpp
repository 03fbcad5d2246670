#include "switch/queues/cell_lists.hpp"

#include <algorithm>

#include "core/tuning/blocks.hpp"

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
  heads_.resize(queues + kLanes);  // Padding is fetched ahead too.
  tails_ = heads_;
}

template <bool kFetchesAhead>
[[gnu::noinline]] void CellLists::move_arrivals() {
  pool_.reserve(arrivals_.size);
  CellPool::Editor pool(pool_);
  const Index* const queues = arrivals_.queues.data();
  const Stamp* const stamps = stamps_.data();
  CellPool::Place* const tails = tails_.data();
  in_blocks<4>(
      arrivals_.size,
      [&](std::size_t i) {
        if constexpr (kFetchesAhead) {
          pool.prefetch(tails[queues[i + kAhead]]);
        }
        return pool.extend(tails[queues[i]]);
      },
      [&](std::size_t i, CellPool::Editor::Added cell) { pool.fill(cell, stamps[i]); });
  arrivals_.size = 0;
}

template <bool kFetchesAhead>
[[gnu::noinline, gnu::flatten]] void CellLists::move_departures(const Index* queues,
                                                                std::span<Slot> delays) {
  CellPool::Editor pool(pool_);
  CellPool::Place* const heads = heads_.data();
  in_blocks<2>(
      delays.size(),
      [&](std::size_t i) {
        if constexpr (kFetchesAhead) {
          pool.prefetch(heads[queues[i + kAhead]]);
        }
        return pool.shorten(heads[queues[i]]);
      },
      [&](std::size_t i, CellPool::Editor::Removed cell) { delays[i] -= pool.empty(cell); });
}

// No queue loses a cell before it has it, so all the arrivals can go first.
void CellLists::move_cells() {
  const bool is_near = heads_.size() <= kNearQueues;
  is_near ? move_arrivals<false>() : move_arrivals<true>();
  const Index* queues = departures_.queues.data();
  for (const std::span<Slot> delays : delays_) {
    is_near ? move_departures<false>(queues, delays) : move_departures<true>(queues, delays);
    queues += delays.size();
  }
  delays_.clear();
  departures_.size = 0;
}

}  // namespace serenade
