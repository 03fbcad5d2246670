#include "schedulers/serena/ports/layout/knowledge_table.hpp"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace serenade::serena {
namespace {

/// Rows that are a multiple of a page apart would compete for the same places in the cache.
constexpr std::size_t kPaddedFrom = 256;

#if defined(__x86_64__)
[[SERENADE_AVX2]] std::size_t join_by_fours(const Weight* known, const Weight* heard,
                                            std::size_t walks, Weight* joined) {
  const __m256i far_bits = _mm256_set1_epi64x(0xffff);
  const std::size_t end = walks - walks % 4;
#pragma GCC unroll 4
  for (std::size_t at = 0; at < end; at += 4) {
    const __m256i own = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(known + at));
    const __m256i news = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(heard + at));
    // With its own far end as high as can be, the one that it heard is the lower.
    const __m256i names = _mm256_min_epu16(own | far_bits, news);
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(joined + at),
                        _mm256_blend_epi32(names, _mm256_add_epi32(own, news), 0xaa));
  }
  return end;
}
#endif

}  // namespace

KnowledgeTable::KnowledgeTable(std::size_t inputs, unsigned iterations, Vectors vectors)
    : walks_(2 * inputs), vectors_(vectors) {
  const std::size_t stride = walks_ + (inputs >= kPaddedFrom ? 2 * kSpare : 0);
  words_.resize(stride * (iterations + 1) + 2 * kSpare);
  names_.resize(words_.size());
  heavy_.resize(words_.size());
  for (std::size_t row = 0; row <= iterations; ++row) {
    rows_[row] = Walks{words_.data(), names_.data(), heavy_.data()}.from(row * stride);
  }
  last_ = rows_[iterations];
}

std::size_t KnowledgeTable::join_packed([[maybe_unused]] unsigned iteration) const {
#if defined(__x86_64__)
  if (vectors_ != Vectors::kScalar) {
    return join_by_fours(learnt(iteration - 1).words, heard().words, walks_,
                         learnt(iteration).words);
  }
#endif
  return 0;
}

}  // namespace serenade::serena
