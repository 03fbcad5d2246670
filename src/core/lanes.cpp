#include "core/lanes.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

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

void fill_one_by_one(std::span<Port> ports, const Port* list) {
  for (Port& port : ports) {
    const Port is_gap = port == kNoPort ? 1 : 0;
    port &= *list | (is_gap - 1);
    list += is_gap;
  }
}

#if defined(__x86_64__)
[[SERENADE_AVX512]] __mmask16 lanes_within(std::size_t left) {
  return static_cast<__mmask16>(_bzhi_u32(0xffff, static_cast<unsigned>(std::min(left, kLanes))));
}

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

[[SERENADE_AVX512]] std::size_t split_by_lanes(std::span<std::byte> records, RecordShape shape,
                                               PortRange range, std::byte* rest) {
  // Every word of a record takes the verdict on the word that holds its port.
  const __m512i lanes = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const __m512i port_words = (lanes & _mm512_set1_epi32(-static_cast<int>(shape.bytes / 4))) |
                             _mm512_set1_epi32(static_cast<int>(shape.port_offset / 4));
  const __m128i shift = _mm_cvtsi32_si128(static_cast<int>(shape.port_offset % 4 * 8));
  const __m512i first = _mm512_set1_epi32(static_cast<int>(range.first));
  const __m512i hosted = _mm512_set1_epi32(static_cast<int>(range.size()));
  constexpr __mmask16 kAll = 0xffff;
  std::byte* kept = records.data();
  for (std::size_t at = 0; at < records.size(); at += 4 * kLanes) {
    // Masked loads and stores are slower, and only the last ones need a mask.
    const bool is_whole = at + 4 * kLanes <= records.size();
    const __mmask16 inside = is_whole ? kAll : lanes_within((records.size() - at) / 4);
    const __m512i words = is_whole ? _mm512_loadu_si512(&records[at])
                                   : _mm512_maskz_loadu_epi32(inside, &records[at]);
    const __m512i ports =
        _mm512_maskz_srl_epi32(kAll, _mm512_maskz_permutexvar_epi32(kAll, port_words, words),
                               shift) &
        _mm512_set1_epi32(0xffff);
    const __mmask16 stays = _mm512_cmplt_epu32_mask(_mm512_sub_epi32(ports, first), hosted);
    const __m512i staying = _mm512_mask_compress_epi32(words, stays, words);
    _mm512_storeu_si512(rest, _mm512_mask_compress_epi32(words, _mm512_knot(stays), words));
    if (!is_whole) [[unlikely]] {
      _mm512_mask_storeu_epi32(kept, inside, staying);
      return kept + 4 * std::popcount<unsigned>(stays & inside) - records.data();
    }
    _mm512_storeu_si512(kept, staying);
    const std::size_t bytes = std::size_t{4} * std::popcount<unsigned>(stays);
    kept += bytes;
    rest += 4 * kLanes - bytes;
  }
  return kept - records.data();
}
#endif

template <std::size_t kBytes>
std::size_t split_one_by_one(std::span<std::byte> records, std::size_t port_offset, PortRange range,
                             std::byte* rest) {
  std::byte* kept = records.data();
  for (std::size_t at = 0; at < records.size(); at += kBytes) {
    std::array<std::byte, kBytes> record;
    ShortPort port = 0;
    std::memcpy(record.data(), &records[at], kBytes);
    std::memcpy(&port, &records[at + port_offset], sizeof(port));
    std::memcpy(kept, record.data(), kBytes);
    std::memcpy(rest, record.data(), kBytes);
    const std::size_t stays = range.contains(port) ? kBytes : 0;
    kept += stays;
    rest += kBytes - stays;
  }
  return kept - records.data();
}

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

std::size_t split_records(std::span<std::byte> records, RecordShape shape, PortRange range,
                          std::byte* rest, [[maybe_unused]] Vectors vectors) {
#if defined(__x86_64__)
  if (vectors == Vectors::kAvx512) {
    return split_by_lanes(records, shape, range, rest);
  }
#endif
  const auto split = shape.bytes == 4   ? split_one_by_one<4>
                     : shape.bytes == 8 ? split_one_by_one<8>
                                        : split_one_by_one<16>;
  return split(records, shape.port_offset, range, rest);
}

}  // namespace serenade
