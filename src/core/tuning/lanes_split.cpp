// Splits records by the port that each names.
#include <array>
#include <bit>
#include <cstring>

#include "core/tuning/intrinsics.hpp"
#include "core/tuning/lanes.hpp"

namespace serenade {
namespace {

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

#if defined(__x86_64__)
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

}  // namespace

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
