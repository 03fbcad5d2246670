// Up to 64 ports fit two registers, a byte each, and pointer doubling then finds every leader.
#include "schedulers/serena/direct/cycles/finder.hpp"

#if defined(__x86_64__)
#include <immintrin.h>

#include <algorithm>
#include <bit>

namespace serenade::direct {

namespace {

constexpr std::size_t kEights = 8;

struct Bytes64 {
  __m256i low;
  __m256i high;
};

[[SERENADE_AVX2]] __m256i load(const void* from) {
  return _mm256_loadu_si256(static_cast<const __m256i*>(from));
}

[[SERENADE_AVX2]] void store(void* to, __m256i lanes) {
  _mm256_storeu_si256(static_cast<__m256i*>(to), lanes);
}

/// Eight numbers of 32 bits from each, to bytes in their order.
[[SERENADE_AVX2]] __m256i narrow(const Port* numbers) {
  const __m256i mixed =
      _mm256_packus_epi16(_mm256_packus_epi32(load(numbers), load(numbers + 8)),
                          _mm256_packus_epi32(load(numbers + 16), load(numbers + 24)));
  return _mm256_permutevar8x32_epi32(mixed, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
}

/// Of four numbers of 64 bits from each, in their order.
[[SERENADE_AVX2]] __m256i low_halves(__m256i first, __m256i second) {
  const __m256 mixed =
      _mm256_shuffle_ps(_mm256_castsi256_ps(first), _mm256_castsi256_ps(second), 0x88);
  return _mm256_permute4x64_epi64(_mm256_castps_si256(mixed), 0xd8);
}

/// A shuffle reaches 16 bytes, so a look-up is one in each quarter of the table.
[[SERENADE_AVX2]] Bytes64 look_up(const Bytes64& table, const Bytes64& places) {
  const __m256i quarters[] = {_mm256_permute2x128_si256(table.low, table.low, 0x00),
                              _mm256_permute2x128_si256(table.low, table.low, 0x11),
                              _mm256_permute2x128_si256(table.high, table.high, 0x00),
                              _mm256_permute2x128_si256(table.high, table.high, 0x11)};
  Bytes64 found = places;
  for (__m256i* const half : {&found.low, &found.high}) {
    const __m256i is_odd = _mm256_slli_epi16(*half, 3);
    *half = _mm256_blendv_epi8(_mm256_blendv_epi8(_mm256_shuffle_epi8(quarters[0], *half),
                                                  _mm256_shuffle_epi8(quarters[1], *half), is_odd),
                               _mm256_blendv_epi8(_mm256_shuffle_epi8(quarters[2], *half),
                                                  _mm256_shuffle_epi8(quarters[3], *half), is_odd),
                               _mm256_slli_epi16(*half, 2));
  }
  return found;
}

[[SERENADE_AVX2]] std::uint64_t where_equal(const Bytes64& a, const Bytes64& b) {
  const auto low =
      static_cast<std::uint32_t>(_mm256_movemask_epi8(_mm256_cmpeq_epi8(a.low, b.low)));
  const auto high =
      static_cast<std::uint32_t>(_mm256_movemask_epi8(_mm256_cmpeq_epi8(a.high, b.high)));
  return std::uint64_t{high} << 32 | low;
}

[[SERENADE_AVX2]] int sum_of(__m256i lanes) {
  __m128i sums = _mm_add_epi32(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256(lanes, 1));
  sums = _mm_add_epi32(sums, _mm_srli_si128(sums, 8));
  return _mm_cvtsi128_si32(sums) + _mm_extract_epi32(sums, 1);
}

}  // namespace

[[SERENADE_AVX2]] std::size_t CycleFinder::label_with_avx2(const TwoMatchings& edges) {
  const std::size_t ports = ports_;
  // A place past the ports is its own owner, and so its own cycle.
  std::uint8_t* const green_owner = short_owner_.data();
  const Port* const green = edges.green.data();
#pragma GCC unroll 8
  for (std::size_t input = 0; input < ports; ++input) {
    green_owner[green[input]] = static_cast<std::uint8_t>(input);
  }
  std::int32_t* const gains = gains_.data();
  // At first it has the red outputs.
  Port* const successor = successor_.data();
  __m256i any_weight = _mm256_setzero_si256();
  const Port* const red = edges.red.data();
  const Weight* const red_weight = edges.red_weight.data();
  const Weight* const green_weight = edges.green_weight.data();
  for (std::size_t next = 0; next < ports; next += 8) {
    const std::size_t at = std::min(next, ports - 8);
    const __m256i reds[] = {load(red_weight + at), load(red_weight + at + 4)};
    const __m256i greens[] = {load(green_weight + at), load(green_weight + at + 4)};
    any_weight |= reds[0] | reds[1] | greens[0] | greens[1];
    store(&gains[at], low_halves(reds[0] - greens[0], reds[1] - greens[1]));
    store(successor + at, load(red + at));
  }
  if (_mm256_testz_si256(any_weight, _mm256_set1_epi64x(-(Weight{1} << 31) / kRegisterPorts)) == 0)
      [[unlikely]] {
    return walk(edges);
  }

  const __m256i first_half = _mm256_setr_epi64x(0x0706050403020100, 0x0f0e0d0c0b0a0908,
                                                0x1716151413121110, 0x1f1e1d1c1b1a1918);
  const Bytes64 identity{first_half, first_half | _mm256_set1_epi8(32)};
  Bytes64 hop = look_up({load(green_owner), load(green_owner + 32)},
                        {narrow(successor), narrow(successor + 32)});
  alignas(32) std::array<std::uint8_t, kRegisterPorts> short_successor;
  store(short_successor.data(), hop.low);
  store(short_successor.data() + 32, hop.high);
  Bytes64 leader_of{_mm256_min_epu8(identity.low, hop.low),
                    _mm256_min_epu8(identity.high, hop.high)};
#pragma GCC unroll 5
  for (Port span = 2; span < kRegisterPorts; span *= 2) {
    hop = look_up(hop, hop);
    const Bytes64 ahead = look_up(leader_of, hop);
    leader_of = {_mm256_min_epu8(leader_of.low, ahead.low),
                 _mm256_min_epu8(leader_of.high, ahead.high)};
  }
  store(short_leader_of_.data(), leader_of.low);
  store(short_leader_of_.data() + 32, leader_of.high);
  Port* const label_of = label_of_.data();
  __m256i labels[kEights];
  for (std::size_t part = 0; part < kEights; ++part) {
    labels[part] = _mm256_cvtepu8_epi32(_mm_loadu_si64(&short_leader_of_[8 * part]));
    store(label_of + 8 * part, labels[part]);
    store(successor + 8 * part, _mm256_cvtepu8_epi32(_mm_loadu_si64(&short_successor[8 * part])));
  }

  FoundCycle* next = cycles_.data();
  for (std::uint64_t leaders = where_equal(leader_of, identity) & ~std::uint64_t{0} >> (64 - ports);
       leaders != 0; leaders &= leaders - 1) {
    const int leader = std::countr_zero(leaders);
    const __m256i in_bytes = _mm256_set1_epi8(static_cast<char>(leader));
    __m256i sums = _mm256_setzero_si256();
    for (std::size_t part = 0; part < kEights; ++part) {
      sums = _mm256_add_epi32(sums, _mm256_cmpeq_epi32(labels[part], _mm256_set1_epi32(leader)) &
                                        load(&gains[8 * part]));
    }
    *next++ = {static_cast<Port>(leader),
               static_cast<Port>(std::popcount(where_equal(leader_of, {in_bytes, in_bytes}))),
               sum_of(sums)};
  }
  return next - cycles_.data();
}

[[SERENADE_AVX2]] std::size_t CycleFinder::apply_with_avx2(const Port* red, Port* matching) const {
  // A shift by 32 or more gives 0.
  const __m256i low = _mm256_set1_epi32(static_cast<int>(red_labels_));
  const __m256i high = _mm256_set1_epi32(static_cast<int>(red_labels_ >> 32));
  const Port* const label_of = label_of_.data();
  const std::size_t end = ports_ - ports_ % 8;
  for (std::size_t at = 0; at < end; at += 8) {
    const __m256i labels = load(label_of + at);
    const __m256i bits =
        _mm256_srlv_epi32(low, labels) | _mm256_srlv_epi32(high, labels ^ _mm256_set1_epi32(32));
    store(matching + at, _mm256_blendv_epi8(load(matching + at), load(red + at),
                                            _mm256_srai_epi32(_mm256_slli_epi32(bits, 31), 31)));
  }
  return end;
}

}  // namespace serenade::direct
#endif
