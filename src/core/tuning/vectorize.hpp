// Chooses vector instructions at run time, so that one binary suits every node of a mixed cluster.
#pragma once

#include <cstdint>

#include "core/tuning/hints.hpp"

namespace serenade {

/// Each includes those before it. The scalar level has what every processor of its kind has, which
/// on x86-64 includes SSE2.
enum class Vectors : std::uint8_t { kScalar, kAvx2, kAvx512 };

/// The widest that this processor has, and that SERENADE_VECTORS allows.
extern const Vectors vectors_in_use;

const char* name_of(Vectors vectors);
/// Throws a usage Error if SERENADE_VECTORS names no level.
void check_vectors_variable();

#if defined(__x86_64__)
#define SERENADE_AVX2 gnu::target("avx2,bmi,bmi2,popcnt,lzcnt")
#define SERENADE_AVX512_FEATURES \
  "avx2,bmi,bmi2,popcnt,lzcnt,avx512f,avx512bw,avx512cd,avx512dq,avx512vl"
#define SERENADE_AVX512 gnu::target(SERENADE_AVX512_FEATURES)

// A store in the work cannot alias a copy of it. The caller makes none, since it would read in
// wide pieces what it has just written in narrow ones, which stalls the processor.
namespace detail {

template <typename Work>
[[gnu::flatten, gnu::noinline]] auto in_scalars(const Work& work) {
  return Work(work)();
}

template <typename Work>
[[SERENADE_AVX2, gnu::flatten]] auto in_avx2(const Work& work) {
  return Work(work)();
}

template <typename Work>
[[SERENADE_AVX512, gnu::flatten]] auto in_avx512(const Work& work) {
  return Work(work)();
}

}  // namespace detail
#endif

/// Calls work(), which is compiled once for each level together with all that it calls.
template <typename Work>
auto vectorized(const Work& work) {
#if defined(__x86_64__) && defined(__OPTIMIZE__) && !defined(__SANITIZE_ADDRESS__)
  return vectors_in_use == Vectors::kAvx512 ? detail::in_avx512(work)
         : vectors_in_use == Vectors::kAvx2 ? detail::in_avx2(work)
                                            : detail::in_scalars(work);
#else
  return work();
#endif
}

}  // namespace serenade
