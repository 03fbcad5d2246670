#include "traffic/compact.hpp"

#include <array>
#include <bit>
#include <cstdint>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace serenade::traffic {
namespace {

/// Every input writes and only a busy one advances, because a branch here would be a coin toss.
std::size_t compact_from(std::size_t input, std::span<const Port> outputs, Arrival* cells) {
  std::size_t count = 0;
  for (; input < outputs.size(); ++input) {
    const Port output = outputs[input];
    cells[count] = {static_cast<ShortPort>(input), shorten(output)};
    count += output != kNoPort ? 1 : 0;
  }
  return count;
}

#if defined(__x86_64__)
/// For each set of idle lanes out of eight, the other lanes in order, a byte each.
constexpr std::array<std::uint64_t, 256> kBusyLanes = [] {
  std::array<std::uint64_t, 256> table{};
  for (unsigned idle = 0; idle < table.size(); ++idle) {
    for (unsigned lane = 8; lane-- > 0;) {
      table[idle] = (idle >> lane & 1) != 0 ? table[idle] : table[idle] << 8 | lane;
    }
  }
  return table;
}();

/// No compiler vectorises a compaction by itself.
[[gnu::target("avx2,popcnt")]] std::size_t compact_by_eights(std::span<const Port> outputs,
                                                             Arrival* cells) {
  static_assert(sizeof(Arrival) == 4 && offsetof(Arrival, output) == 2);
  std::size_t count = 0;
  std::size_t input = 0;
  for (; input + 8 <= outputs.size(); input += 8) {
    const __m256i eight = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(&outputs[input]));
    const unsigned idle = _mm256_movemask_ps(_mm256_castsi256_ps(eight));
    const __m256i lanes =
        _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(static_cast<std::int64_t>(kBusyLanes[idle])));
    const __m256i inputs = _mm256_or_si256(lanes, _mm256_set1_epi32(static_cast<int>(input)));
    const __m256i busy = _mm256_slli_epi32(_mm256_permutevar8x32_epi32(eight, lanes), 16);
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(cells + count), _mm256_or_si256(inputs, busy));
    count += 8 - std::popcount(idle);
  }
  return count + compact_from(input, outputs, cells + count);
}
#endif

}  // namespace

std::size_t compact(std::span<const Port> outputs, Arrival* cells) {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx2")) {
    return compact_by_eights(outputs, cells);
  }
#endif
  return compact_from(0, outputs, cells);
}

}  // namespace serenade::traffic
