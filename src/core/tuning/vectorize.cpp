#include "core/tuning/vectorize.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <optional>
#include <string_view>

#include "core/errors.hpp"

namespace serenade {
namespace {

constexpr const char* kVectorsVariable = "SERENADE_VECTORS";
constexpr std::array kVectorsNames{"scalar", "avx2", "avx512"};

Vectors vectors_of_processor() {
#if defined(__x86_64__)
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2")) {
    return Vectors::kScalar;
  }
  return __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd") &&
                 __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")
             ? Vectors::kAvx512
             : Vectors::kAvx2;
#else
  return Vectors::kScalar;
#endif
}

/// Nothing if the variable names no level.
std::optional<Vectors> allowed_vectors() {
  const char* const value = std::getenv(kVectorsVariable);
  if (value == nullptr || *value == '\0') {
    return Vectors::kAvx512;
  }
  const auto* const name = std::ranges::find(kVectorsNames, std::string_view(value));
  return name == kVectorsNames.end()
             ? std::nullopt
             : std::optional(static_cast<Vectors>(name - kVectorsNames.begin()));
}

}  // namespace

const Vectors vectors_in_use =
    std::min(vectors_of_processor(), allowed_vectors().value_or(Vectors::kScalar));

const char* name_of(Vectors vectors) {
  return kVectorsNames.at(static_cast<std::size_t>(vectors));
}

void check_vectors_variable() {
  if (!allowed_vectors()) {
    throw usage_error("{} takes scalar, avx2 or avx512, not '{}'", kVectorsVariable,
                      std::getenv(kVectorsVariable));
  }
}

}  // namespace serenade
