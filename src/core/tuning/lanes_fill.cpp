// Fills the gaps of an array from a list.
#include <array>
#include <bit>

#include "core/tuning/intrinsics.hpp"
#include "core/tuning/lanes.hpp"

namespace serenade {
namespace {

void fill_one_by_one(std::span<Port> ports, const Port* list) {
  for (Port& port : ports) {
    const Port is_gap = port == kNoPort ? 1 : 0;
    port &= *list | (is_gap - 1);
    list += is_gap;
  }
}

#if defined(__x86_64__)
/// For each set of lanes out of eight, how many of them come before each lane, a byte each.
constexpr std::array<std::uint64_t, 256> kLanesBefore = [] {
  std::array<std::uint64_t, 256> table{};
  for (unsigned chosen = 0; chosen < table.size(); ++chosen) {
    for (unsigned lane = 8; lane-- > 0;) {
      table[chosen] = table[chosen] << 8 | std::popcount(chosen & ((1U << lane) - 1));
    }
  }
  return table;
}();

[[SERENADE_AVX2]] void fill_by_eights(std::span<Port> ports, const Port* list) {
  std::size_t at = 0;
  for (; at + 8 <= ports.size(); at += 8) {
    auto* const place = reinterpret_cast<__m256i*>(&ports[at]);
    const __m256i eight = _mm256_loadu_si256(place);
    const __m256i is_gap = _mm256_cmpeq_epi32(eight, _mm256_set1_epi32(-1));
    const unsigned gaps = _mm256_movemask_ps(_mm256_castsi256_ps(is_gap));
    const __m256i fillers = _mm256_permutevar8x32_epi32(
        _mm256_loadu_si256(reinterpret_cast<const __m256i*>(list)),
        _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(static_cast<std::int64_t>(kLanesBefore[gaps]))));
    _mm256_storeu_si256(place, _mm256_blendv_epi8(eight, fillers, is_gap));
    list += std::popcount(gaps);
  }
  fill_one_by_one(ports.subspan(at), list);
}

[[SERENADE_AVX512]] void fill_by_lanes(std::span<Port> ports, const Port* list) {
  for (std::size_t at = 0; at < ports.size(); at += kLanes) {
    const __mmask16 inside = lanes_within(ports.size() - at);
    const __m512i lanes = _mm512_maskz_loadu_epi32(inside, &ports[at]);
    const __mmask16 gaps = _mm512_cmpeq_epi32_mask(lanes, _mm512_set1_epi32(-1));
    _mm512_mask_storeu_epi32(&ports[at], inside,
                             _mm512_mask_expand_epi32(lanes, gaps, _mm512_loadu_si512(list)));
    list += std::popcount(gaps);
  }
}
#endif

}  // namespace

void fill_gaps(std::span<Port> ports, const Port* list, [[maybe_unused]] Vectors vectors) {
#if defined(__x86_64__)
  if (vectors == Vectors::kAvx512) {
    fill_by_lanes(ports, list);
    return;
  }
  if (vectors == Vectors::kAvx2) {
    fill_by_eights(ports, list);
    return;
  }
#endif
  fill_one_by_one(ports, list);
}

}  // namespace serenade
