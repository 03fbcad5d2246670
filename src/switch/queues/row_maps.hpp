// A hash map for each input, from outputs to their queues. A look-up reads one cache line.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "core/tuning/hints.hpp"
#include "core/tuning/huge_pages.hpp"
#include "core/types.hpp"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

namespace serenade {

/// The maps share a few large blocks of memory, since at this size the misses in the address
/// translation cost as much as those in the cache.
class RowMaps {
 public:
  /// An entry of length 0 is not in the map.
  struct Entry {
    Length length;
    std::uint32_t cells;
  };

  explicit RowMaps(Port rows);

  void prefetch(Port row, Port output) const {
    serenade::prefetch(&rows_[row].buckets[rows_[row].home_of(output)]);
  }

  [[nodiscard]] Entry get(Port row, Port output) const {
    const auto [bucket, hits] = look_up(rows_[row], output);
    // Hits come at random, so a miss reads some entry too.
    Entry entry = bucket->entries[std::countr_zero(hits | 1U << (kEntries - 1))];
    entry.length &= 0 - Length{hits != 0};
    return entry;
  }

  /// Adds the entry if it is not there, and the caller must then give it a length.
  Entry& operator()(Port row, Port output) {
    const auto [bucket, hits] = look_up(rows_[row], output);
    return hits != 0 ? bucket->entries[std::countr_zero(hits)] : add(rows_[row], output);
  }

  /// For an entry that is there.
  void erase(Port row, Port output);

  /// Returns the end of the list.
  Queue* list(Port row, Queue* queues) const;

 private:
  static constexpr unsigned kEntries = 6;
  /// A map doubles when its buckets hold this many on average.
  static constexpr unsigned kMostOnAverage = 4;

  struct alignas(64) Bucket {
    /// A bit for each entry in use that has this output.
    [[nodiscard]] unsigned find(Port output) const {
#if defined(__SSE2__)
      const __m128i equal = _mm_cmpeq_epi16(_mm_load_si128(reinterpret_cast<const __m128i*>(this)),
                                            _mm_set1_epi16(static_cast<short>(output)));
      return _mm_movemask_epi8(_mm_packs_epi16(equal, equal)) & used;
#else
      unsigned hits = 0;
      for (unsigned entry = 0; entry < kEntries; ++entry) {
        hits |= (outputs[entry] == output ? 1U : 0U) << entry;
      }
      return hits & used;
#endif
    }

    std::array<ShortPort, kEntries> outputs;
    /// A bit for each entry.
    std::uint16_t used;
    /// The entries that found it full, and went on to the next bucket.
    std::uint16_t passed;
    std::array<Entry, kEntries> entries;
  };

  struct Row {
    [[nodiscard]] unsigned home_of(Port output) const {
      return (output * 0x9e3779b1U >> 16) * size >> 16;
    }
    [[nodiscard]] unsigned after(unsigned index) const { return (index + 1) & (size - 1U); }

    Bucket* buckets;
    std::uint32_t count;
    /// A power of two.
    std::uint16_t size;
    std::uint16_t block;
  };

  struct Found {
    Bucket* bucket;
    unsigned hits;
  };

  static Found look_up(const Row& row, Port output) {
    unsigned index = row.home_of(output);
    for (unsigned left = row.size;; index = row.after(index)) {
      Bucket& bucket = row.buckets[index];
      const unsigned hits = bucket.find(output);
      if (((hits != 0 ? 1 : 0) | (bucket.passed == 0 ? 1 : 0)) != 0 || --left == 0) [[likely]] {
        return {&bucket, hits};
      }
    }
  }

  Entry& add(Row& row, Port output) {
    if (row.count >= kMostOnAverage * row.size) [[unlikely]] {
      double_row(row);
    }
    ++row.count;
    unsigned index = row.home_of(output);
    for (; row.buckets[index].used == (1U << kEntries) - 1; index = row.after(index)) {
      ++row.buckets[index].passed;
    }
    Bucket& bucket = row.buckets[index];
    const auto entry = static_cast<unsigned>(std::countr_one(bucket.used));
    bucket.used = static_cast<std::uint16_t>(bucket.used | 1U << entry);
    bucket.outputs[entry] = shorten(output);
    return bucket.entries[entry] = {};
  }

  template <typename Visit>
  static void for_each(const Row& row, Visit visit);
  [[gnu::noinline]] void double_row(Row& row);
  /// Gives a row the next unused buckets, whatever they hold.
  void allot(Row& row);
  /// Moves all rows together, over the buckets that they have outgrown.
  void close_gaps();

  std::vector<Row> rows_;
  std::vector<HugeVector<Bucket>> blocks_;
  /// Where the unused buckets begin.
  std::size_t block_ = 0;
  std::size_t next_ = 0;
  /// Counts of buckets.
  std::size_t in_use_ = 0;
  std::size_t outgrown_ = 0;
};

}  // namespace serenade
