// The processor's vector instructions, for the files that use them by name.
#pragma once

#if defined(__x86_64__)
#include <immintrin.h>

#include <algorithm>

#include "core/tuning/lanes.hpp"

namespace serenade {

/// The first `left` lanes, or all of them.
[[SERENADE_AVX512]] inline __mmask16 lanes_within(std::size_t left) {
  return static_cast<__mmask16>(_bzhi_u32(0xffff, static_cast<unsigned>(std::min(left, kLanes))));
}

}  // namespace serenade
#endif
