#include "schedulers/serena/ports/layout/met_inputs.hpp"

#include <algorithm>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace serenade::serena {

MetInputs::MetInputs(std::size_t inputs, unsigned iterations, Vectors vectors)
    : inputs_(inputs),
      iterations_(iterations),
      vectors_(vectors),
      lines_((inputs + kGroup - 1) / kGroup * iterations),
      meetings_((inputs + kGroup - 1) / kGroup * kGroup) {}

void MetInputs::add(unsigned iteration, const Walks& walks) {
#if defined(__x86_64__)
  if (vectors_ != Vectors::kScalar) {
    add_with_avx2(iteration, walks);
    return;
  }
#endif
  add_one_by_one(iteration, walks);
}

void MetInputs::add_one_by_one(unsigned iteration, const Walks& walks) {
  for (std::size_t first = 0; first < inputs_; first += kGroup) {
    Line* const lines = &lines_[first / kGroup * iterations_];
    Line wanted;
    for (std::size_t lane = 0; lane < wanted.size(); lane += 2) {
      lines[iteration][lane + kDown] = wanted[lane] = wanted[lane + 1] =
          shorten(walks.get(2 * first + lane + kDown).far());
      lines[iteration][lane + kUp] = shorten(walks.get(2 * first + lane + kUp).far());
    }
    Line found{};
    for (ShortPort count = 1; count <= shorten(iteration); ++count) {
      for (std::size_t lane = 0; lane < found.size(); ++lane) {
        found[lane] = lines[count - 1][lane] == wanted[lane] ? count : found[lane];
      }
    }
    for (std::size_t input = 0; input < kGroup; ++input) {
      const std::size_t up = 2 * input + kUp;
      const Port met_above = lines[iteration][up] == wanted[up] ? iteration + 1 : found[up];
      meetings_[first + input].bits = found[2 * input + kDown] | met_above << 16;
    }
  }
}

#if defined(__x86_64__)
[[SERENADE_AVX2]] void MetInputs::add_with_avx2(unsigned iteration, const Walks& walks) {
  constexpr std::size_t kParts = sizeof(Line) / sizeof(__m256i);
  const __m256i far_bits = _mm256_set1_epi32(0xffff);
  const __m256i newest_up = _mm256_set1_epi32(static_cast<int>(iteration + 1) << 16);
  const bool is_packed = walks.form == WalkForm::kPacked;
  const auto* from = is_packed ? reinterpret_cast<const float*>(walks.words)
                               : reinterpret_cast<const float*>(walks.names);
  // The shuffles below work within halves, and leave the inputs in these orders.
  const __m256i order = is_packed ? _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7)
                                  : _mm256_setr_epi32(0, 1, 4, 5, 2, 3, 6, 7);
  auto* lines = reinterpret_cast<__m256i*>(lines_.data());
  auto* meetings = reinterpret_cast<__m256i*>(meetings_.data());
  const std::size_t earlier = iteration * kParts;
  const std::size_t whole = iterations_ * kParts;
  for (const __m256i* const end = lines + lines_.size() * kParts; lines != end;
       lines += whole, meetings += kParts) {
    __m256i wanted[kParts];
    __m256i found[kParts];
    __m256 names[2 * kParts];
    if (is_packed) {
      for (__m256& eight : names) {
        eight = _mm256_shuffle_ps(_mm256_loadu_ps(from), _mm256_loadu_ps(from + 8), 0x88);
        from += 16;
      }
    } else {
      for (__m256& eight : names) {
        eight = _mm256_loadu_ps(from);
        from += 8;
      }
    }
    for (std::size_t part = 0; part < kParts; ++part) {
      const __m256i both = _mm256_permutevar8x32_epi32(
          _mm256_packus_epi32(_mm256_castps_si256(names[2 * part]) & far_bits,
                              _mm256_castps_si256(names[2 * part + 1]) & far_bits),
          order);
      lines[earlier + part] = both;
      wanted[part] = _mm256_blend_epi16(both, _mm256_slli_epi32(both, 16), 0xaa);
      found[part] = _mm256_cmpeq_epi16(both, wanted[part]) & newest_up;
    }
    __m256i count = _mm256_setzero_si256();
    for (const __m256i* line = lines; line != lines + earlier; line += kParts) {
      count = _mm256_add_epi16(count, _mm256_set1_epi16(1));
      for (std::size_t part = 0; part < kParts; ++part) {
        found[part] =
            _mm256_max_epu16(found[part], _mm256_cmpeq_epi16(line[part], wanted[part]) & count);
      }
    }
    for (std::size_t part = 0; part < kParts; ++part) {
      _mm256_storeu_si256(meetings + part, found[part]);
    }
  }
}
#endif

}  // namespace serenade::serena
