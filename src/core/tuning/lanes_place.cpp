// Turns edges into their places in a table.
#include <cstdint>

#include "core/tuning/intrinsics.hpp"
#include "core/tuning/lanes.hpp"

namespace serenade {
namespace {

#if defined(__x86_64__)
[[SERENADE_AVX2]] __m256i all(std::size_t value) {
  return _mm256_set1_epi32(static_cast<int>(value));
}

[[SERENADE_AVX2]] void place_by_eights(std::span<const Edge> edges, PortRange rows, Port columns,
                                       std::uint32_t* list) {
  __m256i lanes = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
  for (std::size_t at = 0; at < padded(edges.size()); at += 8) {
    const __m256i inside = _mm256_cmpgt_epi32(all(edges.size()), lanes);
    const __m256i eight =
        _mm256_maskload_epi32(reinterpret_cast<const int*>(edges.data()) + at, inside);
    const __m256i row = _mm256_sub_epi32(eight & all(0xffff), all(rows.first));
    const __m256i places =
        _mm256_add_epi32(_mm256_mullo_epi32(row, all(columns)), _mm256_srli_epi32(eight, 16));
    const __m256i spare =
        _mm256_add_epi32(lanes & all(kLanes - 1), all(std::size_t{rows.size()} * columns));
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(list + at),
                        _mm256_blendv_epi8(spare, places, inside));
    lanes = _mm256_add_epi32(lanes, all(8));
  }
}

[[SERENADE_AVX512]] void place_by_lanes(std::span<const Edge> edges, PortRange rows, Port columns,
                                        std::uint32_t* list) {
  using Sixteen [[gnu::vector_size(64)]] = std::uint32_t;
  const Sixteen spare =
      Sixteen{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15} + rows.size() * columns;
  for (std::size_t at = 0; at < edges.size(); at += kLanes) {
    const __mmask16 inside = lanes_within(edges.size() - at);
    const auto some = reinterpret_cast<Sixteen>(_mm512_maskz_loadu_epi32(inside, &edges[at]));
    const Sixteen places = ((some & 0xffffU) - rows.first) * columns + (some >> 16);
    _mm512_storeu_si512(list + at, _mm512_mask_blend_epi32(inside, reinterpret_cast<__m512i>(spare),
                                                           reinterpret_cast<__m512i>(places)));
  }
}
#endif

}  // namespace

void place_in_table(std::span<const Edge> edges, PortRange rows, Port columns, std::uint32_t* list,
                    [[maybe_unused]] Vectors vectors) {
#if defined(__x86_64__)
  if (vectors == Vectors::kAvx512) {
    place_by_lanes(edges, rows, columns, list);
    return;
  }
  if (vectors == Vectors::kAvx2) {
    place_by_eights(edges, rows, columns, list);
    return;
  }
#endif
  for (const Edge& edge : edges) {
    *list++ = (edge.input - rows.first) * columns + edge.output;
  }
  for (std::size_t at = edges.size(); at < padded(edges.size()); ++at) {
    *list++ = rows.size() * columns + at % kLanes;
  }
}

}  // namespace serenade
