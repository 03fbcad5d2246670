// Lists the chosen entries of an array.
#include <array>
#include <bit>
#include <cstring>

#include "core/tuning/intrinsics.hpp"
#include "core/tuning/lanes.hpp"

namespace serenade {
namespace {

/// An edge is the low half of a value above its index.
enum class Listing : std::uint8_t { kIndices, kEdges, kServedEdges };

/// What a compaction keeps: the values equal to `key`, or all the others. For served edges it tests
/// `lengths` in place of the values, and counts those that it keeps down.
struct Selector {
  std::uint32_t key;
  bool keeps_equal;
  std::uint32_t* lengths = nullptr;
};

/// Every value writes and only a chosen one advances.
template <Listing kListing>
std::size_t compact_from(std::size_t index, std::span<const std::uint32_t> values,
                         Selector selector, std::byte* list) {
  std::size_t count = 0;
  for (; index < values.size(); ++index) {
    const std::uint32_t value = values[index];
    const std::uint32_t entry =
        static_cast<std::uint32_t>(index) | (kListing != Listing::kIndices ? value << 16 : 0);
    std::memcpy(list + 4 * count, &entry, 4);
    if constexpr (kListing == Listing::kServedEdges) {
      const std::uint32_t served = selector.lengths[index] != 0 ? 1 : 0;
      selector.lengths[index] -= served;
      count += served;
    } else {
      count += (value == selector.key) == selector.keeps_equal ? 1 : 0;
    }
  }
  return count;
}

#if defined(__x86_64__)
template <Listing kListing>
[[SERENADE_AVX512]] std::size_t compact_by_lanes(std::span<const std::uint32_t> values,
                                                 Selector selector, std::byte* list) {
  const __m512i key = _mm512_set1_epi32(static_cast<int>(selector.key));
  __m512i indices = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  std::size_t count = 0;
  for (std::size_t at = 0; at < values.size(); at += kLanes) {
    const __mmask16 inside = lanes_within(values.size() - at);
    const __m512i lanes = _mm512_maskz_loadu_epi32(inside, &values[at]);
    __mmask16 chosen = 0;
    if constexpr (kListing == Listing::kServedEdges) {
      const __m512i before = _mm512_maskz_loadu_epi32(inside, selector.lengths + at);
      chosen = _mm512_test_epi32_mask(before, before);
      _mm512_mask_storeu_epi32(selector.lengths + at, inside,
                               _mm512_maskz_sub_epi32(chosen, before, _mm512_set1_epi32(1)));
    } else {
      chosen =
          _mm512_mask_cmpneq_epi32_mask(inside, lanes, key) ^ (selector.keeps_equal ? inside : 0);
    }
    const __m512i entries = kListing != Listing::kIndices
                                ? indices | _mm512_maskz_slli_epi32(inside, lanes, 16)
                                : indices;
    _mm512_storeu_si512(list + 4 * count, _mm512_mask_compress_epi32(entries, chosen, entries));
    count += std::popcount(chosen);
    indices = _mm512_add_epi32(indices, _mm512_set1_epi32(kLanes));
  }
  return count;
}

/// For each set of lanes out of eight, those lanes in order, a byte each.
constexpr std::array<std::uint64_t, 256> kChosenLanes = [] {
  std::array<std::uint64_t, 256> table{};
  for (unsigned chosen = 0; chosen < table.size(); ++chosen) {
    for (unsigned lane = 8; lane-- > 0;) {
      table[chosen] = (chosen >> lane & 1) != 0 ? table[chosen] << 8 | lane : table[chosen];
    }
  }
  return table;
}();

template <Listing kListing>
[[SERENADE_AVX2]] std::size_t compact_by_eights(std::span<const std::uint32_t> values,
                                                Selector selector, std::byte* list) {
  const __m256i key = _mm256_set1_epi32(static_cast<int>(selector.key));
  std::size_t count = 0;
  std::size_t at = 0;
  __m256i start = _mm256_setzero_si256();
  const unsigned flipped = selector.keeps_equal ? 0 : 0xff;
  for (const std::size_t end = values.size() - values.size() % 8; at < end; at += 8) {
    const __m256i eight = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(&values[at]));
    __m256i is_key = _mm256_cmpeq_epi32(eight, key);
    if constexpr (kListing == Listing::kServedEdges) {
      auto* const lengths = reinterpret_cast<__m256i*>(selector.lengths + at);
      const __m256i before = _mm256_loadu_si256(lengths);
      is_key = _mm256_cmpeq_epi32(before, key);
      _mm256_storeu_si256(lengths, _mm256_add_epi32(before, ~is_key));
    }
    const std::uint64_t chosen = _mm256_movemask_ps(_mm256_castsi256_ps(is_key)) ^ flipped;
    const __m256i lanes = _mm256_cvtepu8_epi32(_mm_loadu_si64(&kChosenLanes[chosen]));
    __m256i entries = lanes | start;
    start = _mm256_add_epi32(start, _mm256_set1_epi32(8));
    if constexpr (kListing != Listing::kIndices) {
      entries |= _mm256_slli_epi32(_mm256_permutevar8x32_epi32(eight, lanes), 16);
    }
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(list + 4 * count), entries);
    count += std::popcount(chosen);
  }
  return count + compact_from<kListing>(at, values, selector, list + 4 * count);
}
#endif

template <Listing kListing>
std::size_t compact(std::span<const std::uint32_t> values, Selector selector, std::byte* list,
                    [[maybe_unused]] Vectors vectors) {
#if defined(__x86_64__)
  if (vectors == Vectors::kAvx512) {
    return compact_by_lanes<kListing>(values, selector, list);
  }
  if (vectors == Vectors::kAvx2) {
    return compact_by_eights<kListing>(values, selector, list);
  }
#endif
  return compact_from<kListing>(0, values, selector, list);
}

}  // namespace

std::size_t list_indices(std::span<const std::uint32_t> values, bool of_zeros, Port* list,
                         Vectors vectors) {
  return compact<Listing::kIndices>(values, {0, of_zeros}, reinterpret_cast<std::byte*>(list),
                                    vectors);
}

std::size_t list_edges(std::span<const Port> outputs, Edge* list, Vectors vectors) {
  static_assert(sizeof(Edge) == 4 && offsetof(Edge, output) == 2);
  return compact<Listing::kEdges>(outputs, {kNoPort, false}, reinterpret_cast<std::byte*>(list),
                                  vectors);
}

std::size_t list_served(std::span<const Port> outputs, std::uint32_t* lengths, Edge* list,
                        Vectors vectors) {
  return compact<Listing::kServedEdges>(outputs, {0, false, lengths},
                                        reinterpret_cast<std::byte*>(list), vectors);
}

}  // namespace serenade
