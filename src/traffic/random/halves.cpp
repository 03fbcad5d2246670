#include "traffic/random/halves.hpp"

#include <bit>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace serenade::traffic {
namespace {

#if defined(__x86_64__)
using FourNumbers [[gnu::vector_size(32)]] = std::uint64_t;

/// AVX2 multiplies only halves. One instruction gives both products that cross.
[[SERENADE_AVX2]] FourNumbers times(FourNumbers numbers, std::uint64_t factor) {
  const auto lanes = reinterpret_cast<__m256i>(numbers);
  const auto crossed = reinterpret_cast<FourNumbers>(_mm256_mullo_epi32(
      lanes, _mm256_set1_epi64x(static_cast<std::int64_t>(std::rotl(factor, 32)))));
  const auto lowest = reinterpret_cast<FourNumbers>(
      _mm256_mul_epu32(lanes, _mm256_set1_epi64x(static_cast<std::int64_t>(factor))));
  return lowest + ((crossed + (crossed >> 32)) << 32);
}

[[SERENADE_AVX2]] __m256 mix_four(FourNumbers numbers) {
  numbers = times(numbers ^ (numbers >> 30), kFirstMixFactor);
  numbers = times(numbers ^ (numbers >> 27), kSecondMixFactor);
  return reinterpret_cast<__m256>(numbers ^ (numbers >> 31));
}

/// Returns how many it has drawn.
[[SERENADE_AVX2]] std::size_t draw_by_eights(RandomStream stream, std::size_t first,
                                             std::span<std::uint32_t> high, std::uint32_t* low) {
  const std::uint64_t step = stream.counter(1) - stream.counter(0);
  // In this order, since the shuffles below take two numbers from each vector in turn.
  FourNumbers counters = stream.counter(first) + FourNumbers{0, step, 4 * step, 5 * step};
  const std::size_t count = high.size() - high.size() % 8;
  for (std::size_t at = 0; at < count; at += 8, counters += 8 * step) {
    const __m256 some = mix_four(counters);
    const __m256 others = mix_four(counters + 2 * step);
    _mm256_storeu_ps(reinterpret_cast<float*>(&low[at]), _mm256_shuffle_ps(some, others, 0x88));
    _mm256_storeu_ps(reinterpret_cast<float*>(&high[at]), _mm256_shuffle_ps(some, others, 0xdd));
  }
  return count;
}
#endif

}  // namespace

void draw_halves(RandomStream stream, std::size_t first, std::span<std::uint32_t> high,
                 std::uint32_t* low, [[maybe_unused]] Vectors vectors) {
  std::size_t done = 0;
#if defined(__x86_64__)
  done = vectors >= Vectors::kAvx2 ? draw_by_eights(stream, first, high, low) : 0;
#endif
  for (std::size_t at = done; at < high.size(); ++at) {
    const std::uint64_t bits = stream[first + at];
    high[at] = static_cast<std::uint32_t>(bits >> 32);
    low[at] = static_cast<std::uint32_t>(bits);
  }
}

}  // namespace serenade::traffic
