// What an input learns about its cycle, in O(log N) memory.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "core/types.hpp"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

namespace serenade::protocol {

/// The two directions of a walk; also an index.
enum Side : std::uint8_t { kDown = 0, kUp = 1 };

/// A walk of 2^k hops that starts (kDown) or ends (kUp) at an input.
struct KnowledgeSet {
  /// Red minus green.
  Weight weight = 0;
  /// The input at the other end.
  ShortPort far = 0;
  /// On a walk from upstream: the lowest identity on it, both ends included.
  ShortPort leader = 0;
  /// On a walk from upstream: 1 if it has an edge above the queue bound.
  std::uint8_t heavy = 0;
  Side side = kDown;
  /// In a message: the receiver. A set travels as it is, which makes sending it one copy.
  ShortPort to = 0;
};

/// One iteration's knowledge sets, by Side.
using Knowledge = std::array<KnowledgeSet, 2>;

/// An input's own column of a table with a row per iteration. The inputs of one rank work through
/// the iterations together, so this layout keeps their writes adjacent.
class KnowledgeLog {
 public:
  KnowledgeLog() = default;
  KnowledgeLog(Knowledge* first, std::size_t stride) : first_(first), stride_(stride) {}

  Knowledge& operator[](unsigned iteration) { return first_[iteration * stride_]; }
  const Knowledge& operator[](unsigned iteration) const { return first_[iteration * stride_]; }

 private:
  Knowledge* first_ = nullptr;
  std::size_t stride_ = 0;
};

/// The identities that an input has met. Place 0 is itself, and place 2 + 2k + side is the far end
/// of iteration k's walk. Unused places also hold itself.
class MetInputs {
 public:
  static constexpr unsigned kNotMet = ~0U;

  void reset(Port self) { ids_.fill(shorten(self)); }

  void add(unsigned iteration, const Knowledge& learnt) {
    ids_[2 + 2 * iteration + kDown] = learnt[kDown].far;
    ids_[2 + 2 * iteration + kUp] = learnt[kUp].far;
  }

  /// The first place of `id` among the inputs met before `iteration`, or kNotMet.
  [[nodiscard]] unsigned find(ShortPort id, unsigned iteration) const {
    const unsigned used = 2 + 2 * iteration;
#if defined(__SSE2__)
    const __m128i wanted = _mm_set1_epi16(static_cast<short>(id));
    const auto matches = [&](unsigned place) {
      return _mm_cmpeq_epi16(_mm_loadu_si128(reinterpret_cast<const __m128i*>(&ids_[place])),
                             wanted);
    };
    for (unsigned place = 0; place < used; place += 16) {
      const auto hits = static_cast<unsigned>(
          _mm_movemask_epi8(_mm_packs_epi16(matches(place), matches(place + 8))));
      if (hits != 0) {
        return place + static_cast<unsigned>(std::countr_zero(hits));
      }
    }
#else
    for (unsigned place = 0; place < used; ++place) {
      if (ids_[place] == id) {
        return place;
      }
    }
#endif
    return kNotMet;
  }

 private:
  std::array<ShortPort, (2 * (kMaxLevels + 2) + 15) / 16 * 16> ids_{};
};

}  // namespace serenade::protocol
