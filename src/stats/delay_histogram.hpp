// The distribution of cell delays, in bounded memory.
#pragma once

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
  struct Bin {
    Slot lowest;
    Slot highest;
    std::uint64_t cells;
  };

  /// Adds the delays of one slot, and returns their sum.
  std::uint64_t add(std::span<const Slot> delays);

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
  std::vector<std::uint64_t> counts_{0};  // always reaches the bin of max_
  std::uint64_t count_ = 0;
  Wide sum_ = 0;
  Slot max_ = 0;
};

}  // namespace serenade::stats
