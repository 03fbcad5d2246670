#include "core/lanes.hpp"

#include <array>
#include <bit>
#include <cstring>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace serenade {
namespace {

#if defined(__x86_64__)
bool has_avx512(Vectors vectors) {
  return vectors == Vectors::kBest && __builtin_cpu_supports("avx512f");
}

__mmask16 lanes_within(std::size_t left) {
  return static_cast<__mmask16>(left >= kLanes ? 0xffffU : (1U << left) - 1);
}

[[gnu::target("avx512f,popcnt")]] std::size_t list_by_lanes(std::span<const std::uint32_t> values,
                                                            bool of_zeros, Port* list) {
  __m512i indices = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  std::size_t count = 0;
  for (std::size_t at = 0; at < values.size(); at += kLanes) {
    const __mmask16 inside = lanes_within(values.size() - at);
    const __m512i lanes = _mm512_maskz_loadu_epi32(inside, &values[at]);
    const auto chosen =
        static_cast<__mmask16>(_mm512_test_epi32_mask(lanes, lanes) ^ (of_zeros ? inside : 0));
    _mm512_storeu_si512(list + count, _mm512_mask_compress_epi32(indices, chosen, indices));
    count += std::popcount(chosen);
    indices = _mm512_add_epi32(indices, _mm512_set1_epi32(kLanes));
  }
  return count;
}

[[gnu::target("avx512f,popcnt")]] void fill_by_lanes(std::span<Port> ports, const Port* list) {
  for (std::size_t at = 0; at < ports.size(); at += kLanes) {
    const __mmask16 inside = lanes_within(ports.size() - at);
    const __m512i lanes = _mm512_maskz_loadu_epi32(inside, &ports[at]);
    const __mmask16 gaps = _mm512_cmpeq_epi32_mask(lanes, _mm512_set1_epi32(-1));
    _mm512_mask_storeu_epi32(&ports[at], inside,
                             _mm512_mask_expand_epi32(lanes, gaps, _mm512_loadu_si512(list)));
    list += std::popcount(gaps);
  }
}

[[gnu::target("avx512f,popcnt")]] std::size_t split_by_lanes(std::span<std::byte> records,
                                                             RecordShape shape, PortRange range,
                                                             std::byte* rest) {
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

}  // namespace

std::size_t list_indices(std::span<const std::uint32_t> values, bool of_zeros, Port* list,
                         [[maybe_unused]] Vectors vectors) {
#if defined(__x86_64__)
  if (has_avx512(vectors)) {
    return list_by_lanes(values, of_zeros, list);
  }
#endif
  std::size_t count = 0;
  for (Port index = 0; index < values.size(); ++index) {
    list[count] = index;
    count += (values[index] == 0) == of_zeros ? 1 : 0;
  }
  return count;
}

void fill_gaps(std::span<Port> ports, const Port* list, [[maybe_unused]] Vectors vectors) {
#if defined(__x86_64__)
  if (has_avx512(vectors)) {
    fill_by_lanes(ports, list);
    return;
  }
#endif
  for (Port& port : ports) {
    const Port is_gap = port == kNoPort ? 1 : 0;
    port &= *list | (is_gap - 1);
    list += is_gap;
  }
}

std::size_t split_records(std::span<std::byte> records, RecordShape shape, PortRange range,
                          std::byte* rest, [[maybe_unused]] Vectors vectors) {
#if defined(__x86_64__)
  if (has_avx512(vectors)) {
    return split_by_lanes(records, shape, range, rest);
  }
#endif
  const auto split = shape.bytes == 4   ? split_one_by_one<4>
                     : shape.bytes == 8 ? split_one_by_one<8>
                                        : split_one_by_one<16>;
  return split(records, shape.port_offset, range, rest);
}

}  // namespace serenade
