// A bit, a byte or a word for each of 64 times kRegisters ports, in AVX-512 registers.
#pragma once

#if defined(__x86_64__)
#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "core/tuning/intrinsics.hpp"

#define SERENADE_BYTE_LANES gnu::target(SERENADE_AVX512_FEATURES ",avx512vbmi,avx512vbmi2")
#define SERENADE_IN_BYTE_LANES SERENADE_BYTE_LANES, gnu::always_inline

namespace serenade::direct {

/// A *part* is the kLanes ports whose words fill one register.
template <std::size_t kRegisters>
struct PortVectors {
  static constexpr std::size_t kPorts = 64 * kRegisters;
  static constexpr std::size_t kParts = kPorts / kLanes;
  // Intrinsics without a mask make GCC 12 warn about their own headers.
  static constexpr std::uint64_t kAll = ~std::uint64_t{0};

  using Set = std::array<std::uint64_t, kRegisters>;
  struct Bytes {
    __m512i of[kRegisters];
  };
  struct Words {
    __m512i of[kParts];
  };

  static constexpr __mmask16 part_of(const Set& set, std::size_t part) {
    return static_cast<__mmask16>(set[part / 4] >> (part % 4 * kLanes));
  }

  static constexpr Set outside(Set set) {
    for (std::uint64_t& bits : set) {
      bits = ~bits;
    }
    return set;
  }

  static constexpr Set both(Set one, const Set& other) {
    for (std::size_t r = 0; r < kRegisters; ++r) {
      one[r] &= other[r];
    }
    return one;
  }

  [[SERENADE_IN_BYTE_LANES]] static Set first(Port count) {
    Set set;
    for (Port r = 0; r < kRegisters; ++r) {
      set[r] = _bzhi_u64(kAll, std::min(count - std::min(count, 64 * r), 64U));
    }
    return set;
  }

  /// The ports in the low halves of some aligned words, which fill whole registers. A number
  /// beyond kPorts is left out.
  [[SERENADE_IN_BYTE_LANES]] static Set set_of(const std::uint32_t* words, std::size_t count) {
    const __m512i one = _mm512_set1_epi64(1);
    const __m512i half = _mm512_set1_epi64(0xffff);
    Bytes bits{};
    for (std::size_t at = 0; at < count; at += kLanes) {
      const __m512i pairs = _mm512_load_si512(words + at);
      const __m512i even = pairs & half;
      const __m512i odd = pairs >> 32 & half;
      for (int r = 0; r < int{kRegisters}; ++r) {
        bits.of[r] |= _mm512_maskz_sllv_epi64(0xff, one, even - 64 * r) |
                      _mm512_maskz_sllv_epi64(0xff, one, odd - 64 * r);
      }
    }
    Set set;
    for (std::size_t r = 0; r < kRegisters; ++r) {
      const __m256i four = _mm512_maskz_extracti64x4_epi64(0xf, bits.of[r], 0) |
                           _mm512_maskz_extracti64x4_epi64(0xf, bits.of[r], 1);
      const __m128i two = _mm256_castsi256_si128(four) | _mm256_extracti128_si256(four, 1);
      set[r] = two[0] | two[1];
    }
    return set;
  }

  /// Each lane's number times a fraction.
  template <unsigned kFactor, unsigned kDivisor = 1>
  [[SERENADE_IN_BYTE_LANES]] static Bytes counting() {
    alignas(64) static constexpr std::array<std::uint8_t, kPorts> kBytes = [] {
      std::array<std::uint8_t, kPorts> bytes{};
      for (unsigned lane = 0; lane < kPorts; ++lane) {
        bytes[lane] = static_cast<std::uint8_t>(lane * kFactor / kDivisor);
      }
      return bytes;
    }();
    Bytes bytes;
    for (std::size_t r = 0; r < kRegisters; ++r) {
      bytes.of[r] = _mm512_load_si512(&kBytes[64 * r]);
    }
    return bytes;
  }

  [[SERENADE_IN_BYTE_LANES]] static Set where_equal(const Bytes& one, const Bytes& other) {
    Set set;
    for (std::size_t r = 0; r < kRegisters; ++r) {
      set[r] = _mm512_cmpeq_epi8_mask(one.of[r], other.of[r]);
    }
    return set;
  }

  /// `members` for the ports in a set, and `others` for the rest.
  [[SERENADE_IN_BYTE_LANES]] static Bytes choose(const Set& set, Bytes members,
                                                 const Bytes& others) {
    for (std::size_t r = 0; r < kRegisters; ++r) {
      members.of[r] = _mm512_mask_blend_epi8(set[r], others.of[r], members.of[r]);
    }
    return members;
  }

  [[SERENADE_IN_BYTE_LANES]] static Bytes look_up(const Bytes& table, Bytes places) {
    for (__m512i& some : places.of) {
      if constexpr (kRegisters == 1) {
        some = _mm512_maskz_permutexvar_epi8(kAll, some, table.of[0]);
      } else if constexpr (kRegisters == 2) {
        some = _mm512_permutex2var_epi8(table.of[0], some, table.of[1]);
      } else {
        some = _mm512_mask_blend_epi8(_mm512_movepi8_mask(some),
                                      _mm512_permutex2var_epi8(table.of[0], some, table.of[1]),
                                      _mm512_permutex2var_epi8(table.of[2], some, table.of[3]));
      }
    }
    return places;
  }

  /// Gives the ports in a set the entries of a list, in order.
  [[SERENADE_IN_BYTE_LANES]] static Bytes spread(const std::uint8_t* list, const Set& set,
                                                 Bytes others) {
    for (std::size_t r = 0; r < kRegisters; ++r) {
      others.of[r] = _mm512_mask_expand_epi8(others.of[r], set[r], _mm512_loadu_si512(list));
      list += std::popcount(set[r]);
    }
    return others;
  }

  /// Lists a set's ports in room for kPorts, and returns their count.
  [[SERENADE_IN_BYTE_LANES]] static std::size_t list_members(const Set& set, std::uint8_t* list) {
    std::size_t count = 0;
    for (std::size_t r = 0; r < kRegisters; ++r) {
      _mm512_storeu_si512(list + count, _mm512_maskz_compress_epi8(set[r], counting<1>().of[r]));
      count += std::popcount(set[r]);
    }
    return count;
  }

  /// Gives the ports outside `kept` the numbers of those outside `taken`, in order.
  [[SERENADE_IN_BYTE_LANES]] static Bytes fill_rest(const Bytes& values, const Set& kept,
                                                    const Set& taken) {
    alignas(64) std::array<std::uint8_t, kPorts> list;
    list_members(outside(taken), list.data());
    return spread(list.data(), outside(kept), values);
  }

  [[SERENADE_IN_BYTE_LANES]] static __m512i load(const std::uint32_t* words, const Set& present,
                                                 std::size_t part) {
    return _mm512_maskz_loadu_epi32(part_of(present, part), words + kLanes * part);
  }

  /// The lowest byte of each word that is present, and otherwise the port's own number.
  [[SERENADE_IN_BYTE_LANES]] static Bytes narrow(const std::uint32_t* words, const Set& present) {
    const __m512i places = counting<4>().of[0];
    Bytes bytes;
    for (std::size_t r = 0; r < kRegisters; ++r) {
      bytes.of[r] =
          _mm512_mask_blend_epi8(kAll << 32,
                                 _mm512_permutex2var_epi8(load(words, present, 4 * r), places,
                                                          load(words, present, 4 * r + 1)),
                                 _mm512_permutex2var_epi8(load(words, present, 4 * r + 2), places,
                                                          load(words, present, 4 * r + 3)));
    }
    return choose(present, bytes, counting<1>());
  }

  /// One byte of each number.
  [[SERENADE_IN_BYTE_LANES]] static Bytes narrow(const std::uint64_t* numbers, char byte) {
    const __m512i places = counting<8>().of[0] | _mm512_set1_epi8(byte);
    Bytes bytes{};
#pragma GCC unroll 16
    for (std::size_t part = 0; part < kParts; ++part, numbers += kLanes) {
      bytes.of[part / 4] |= _mm512_maskz_permutex2var_epi8(
          std::uint64_t{0xffff} << (part % 4 * kLanes), _mm512_load_si512(numbers), places,
          _mm512_load_si512(numbers + kLanes / 2));
    }
    return bytes;
  }

  [[SERENADE_IN_BYTE_LANES]] static __m512i widen(const Bytes& bytes, std::size_t part) {
    const __m512i places =
        counting<1, 4>().of[0] | _mm512_set1_epi8(static_cast<char>(part % 4 * kLanes));
    return _mm512_maskz_permutexvar_epi8(0x1111'1111'1111'1111, places, bytes.of[part / 4]);
  }

  [[SERENADE_IN_BYTE_LANES]] static std::int32_t sum_over(const Set& members, const Words& words) {
    __m512i sums[2] = {};
#pragma GCC unroll 16
    for (std::size_t part = 0; part < kParts; ++part) {
      __m512i& sum = sums[part % 2];
      sum = _mm512_mask_add_epi32(sum, part_of(members, part), sum, words.of[part]);
    }
    const __m512i sixteen = _mm512_add_epi32(sums[0], sums[1]);
    const __m256i eight = _mm256_add_epi32(_mm512_maskz_extracti64x4_epi64(0xf, sixteen, 0),
                                           _mm512_maskz_extracti64x4_epi64(0xf, sixteen, 1));
    const __m128i four =
        _mm_add_epi32(_mm256_castsi256_si128(eight), _mm256_extracti128_si256(eight, 1));
    const __m128i two = _mm_add_epi32(four, _mm_shuffle_epi32(four, 0x0e));
    return _mm_cvtsi128_si32(_mm_add_epi32(two, _mm_shuffle_epi32(two, 0x01)));
  }
};

}  // namespace serenade::direct
#endif
