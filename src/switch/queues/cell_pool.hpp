// Storage for queued cells: lists of small chunks, so that the cells of a queue lie together.
#pragma once

#include <cstdint>
#include <new>

#include "core/tuning/hints.hpp"
#include "core/tuning/huge_pages.hpp"
#include "core/types.hpp"

namespace serenade {

/// A cell is only the low bits of its arrival slot; see ArrivalClock.
using Stamp = std::uint32_t;

/// A chunk is seven stamps and then the place of the next chunk. A list is the places of its head
/// and of its tail, which is the first unused word; the caller keeps those, and the list's length.
/// Places count from 1, so that a link's is a multiple of 8.
class CellPool {
 public:
  using Place = std::uint32_t;
  static constexpr Place kChunkWords = 8;

  CellPool() = default;
  CellPool(const CellPool&) = delete;
  CellPool& operator=(const CellPool&) = delete;

  /// The pool's state in registers, for a run of changes. One exists at a time. The end of a chunk
  /// comes at random, so nothing here branches on it.
  class Editor {
   public:
    explicit Editor(CellPool& pool) : pool_(pool), words_(pool.words_.data()), top_(pool.top_) {}
    Editor(const Editor&) = delete;
    Editor& operator=(const Editor&) = delete;
    ~Editor() { pool_.top_ = top_; }

    /// Returns both ends of a new list. This and `append` each need a chunk from `reserve`.
    Place open() { return *--top_; }
    /// For an empty list.
    void close(Place end) { *top_++ = (end & ~kLink) + 1; }

    void append(Place& tail, Stamp stamp) { fill(extend(tail), stamp); }
    Stamp remove(Place& head) { return empty(shorten(head)); }

    // Each of those in two halves. The second halves of a run of appends, or of one of removals,
    // may come later, in the same order.

    struct Added {
      std::size_t at;
      Place next;
    };
    Added extend(Place& tail) {
      const std::size_t at = opaque(std::size_t{tail});
      tail = step(at, top_[-1], top_ - 1);
      return {at, tail};
    }
    void fill(Added cell, Stamp stamp) {
      words_[cell.at - 1] = opaque(stamp);
      words_[cell.at] = cell.next;
    }

    struct Removed {
      std::size_t at;
      Place* top;
    };
    Removed shorten(Place& head) {
      const Removed cell{opaque(std::size_t{head}), top_};
      head = step(cell.at, words_[cell.at], top_ + 1);
      return cell;
    }
    Stamp empty(Removed cell) {
      const Stamp stamp = words_[cell.at - 1];
      *cell.top = static_cast<Place>(cell.at - (kLink - 1));
      return stamp;
    }

    void prefetch(Place place) const { serenade::prefetch(words_ + place); }

   private:
    /// Returns the place after a stamp. At a chunk's end that is `link`, and the stack of unused
    /// chunks then ends at `top`.
    Place step(std::size_t at, const Place& link, Place* top) {
      auto next = static_cast<Place>(at + 1);
      assign_if_none(kLink, next, link, top_, top);
      return next;
    }

    CellPool& pool_;
    std::uint32_t* words_;
    Place* top_;
  };

  /// A word beside a tail that is the caller's, until the next `append`.
  [[nodiscard]] Place& spare(Place tail) { return words_[tail | kLink]; }
  [[nodiscard]] Place spare(Place tail) const { return words_[tail | kLink]; }

  void prefetch(Place place) const { serenade::prefetch(words_.data() + place); }

  /// Before the first `reserve`: the pool may well grow to this many chunks.
  void expect(std::size_t chunks) { words_.reserve(chunks * kChunkWords); }

  /// Makes sure of this many unused chunks.
  void reserve(std::size_t chunks) {
    if (static_cast<std::size_t>(top_ - free_.data()) < chunks) [[unlikely]] {
      grow(chunks);
    }
  }

  template <typename Visit>
  void for_each(Place head, Length length, Visit visit) const {
    for (; length > 0; --length) {
      visit(words_[head - 1]);
      head = (head & kLink) == kLink ? words_[head] : head + 1;
    }
  }

 private:
  static constexpr Place kLink = kChunkWords - 1;

  [[gnu::noinline]] void grow(std::size_t chunks) {
    const std::size_t first = words_.size();
    if (first + chunks * kChunkWords > ~Place{0}) {
      throw std::bad_alloc();
    }
    const std::size_t unused = top_ - free_.data();
    words_.resize(first + chunks * kChunkWords);
    free_.resize(words_.size() / kChunkWords + 1);
    top_ = free_.data() + unused;
    while (chunks-- > 0) {
      *top_++ = static_cast<Place>(first + chunks * kChunkWords + 1);
    }
  }

  HugeVector<std::uint32_t> words_;
  /// A stack of the unused chunks, with room for them all and one more.
  HugeVector<Place> free_{0};
  Place* top_ = free_.data();
};

}  // namespace serenade
