// The distribution of cell delays, in bounded memory.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "core/bytes.hpp"
#include "core/types.hpp"

namespace serenade::stats {

/// A bin for each delay below 65,536, and 1,024 bins for each doubling above that. The count, the
/// mean and the maximum are exact.
class DelayHistogram {
 public:
  static constexpr unsigned kExactBits = 16;
  static constexpr Slot kExact = Slot{1} << kExactBits;

  struct Bin {
    Slot lowest;
    Slot highest;
    std::uint64_t cells;
  };

  /// Adds the delays of one slot, and returns their sum.
  std::uint64_t add(std::span<const Slot> delays) {
    return add(delays, [](Slot /*delay*/) {});
  }

  /// Also hands each to `visit` in turn, which is much cheaper than a second pass.
  template <typename Visit>
  std::uint64_t add(std::span<const Slot> delays, Visit visit) {
    std::uint64_t sum = 0;
    std::uint64_t* counts = counts_.data();
    Slot plain = std::min(max_, kExact - 1);
    for (const Slot delay : delays) {
      if (delay <= plain) [[likely]] {
        ++counts[delay];
      } else {
        add_long(delay);
        counts = counts_.data();
        plain = std::min(max_, kExact - 1);
      }
      sum += delay;
      visit(delay);
    }
    count_ += delays.size();
    sum_ += sum;
    return sum;
  }

  [[nodiscard]] std::uint64_t count() const { return count_; }
  [[nodiscard]] Slot max() const { return max_; }
  [[nodiscard]] double mean() const;
  /// The least delay that `percent` of the cells do not exceed.
  [[nodiscard]] Slot percentile(unsigned percent) const;
  /// The bins that hold a cell.
  [[nodiscard]] std::vector<Bin> bins() const;

  void save(ByteWriter& out) const;
  void restore(ByteReader& in);

 private:
  /// One that is a new maximum, or shares its bin.
  void add_long(Slot delay);

  std::vector<std::uint64_t> counts_{0};  // always reaches the bin of max_
  std::uint64_t count_ = 0;
  Wide sum_ = 0;
  Slot max_ = 0;
};

}  // namespace serenade::stats
