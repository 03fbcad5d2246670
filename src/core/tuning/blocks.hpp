// A loop over scattered places in memory whose steps overlap in the processor.
#pragma once

#include <array>
#include <cstddef>

namespace serenade {

/// Calls write(i, read(i)) for each i below `count`, with a block's reads before its writes. Once a
/// load has met an earlier store, a processor holds it back until every earlier store has its
/// address. Where those addresses are themselves loaded, plain steps would so run one at a time.
template <std::size_t kBlock, typename Read, typename Write>
[[gnu::always_inline]] inline void in_blocks(std::size_t count, Read read, Write write) {
  std::size_t first = 0;
  for (const std::size_t end = count - count % kBlock; first < end; first += kBlock) {
    std::array<decltype(read(first)), kBlock> held;
#pragma GCC unroll 16
    for (std::size_t i = 0; i < kBlock; ++i) {
      held[i] = read(first + i);
    }
#pragma GCC unroll 16
    for (std::size_t i = 0; i < kBlock; ++i) {
      write(first + i, held[i]);
    }
  }
#pragma GCC unroll 1
  for (; first < count; ++first) {
    write(first, read(first));
  }
}

}  // namespace serenade
