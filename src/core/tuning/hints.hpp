// Ways to steer the compiler and the processor in a hot loop. None changes what the loop does.
#pragma once

#include <cstdint>

/// Before a loop: no step of it reads or writes what another writes.
#if defined(__clang__)
#define SERENADE_INDEPENDENT_STEPS
#else
#define SERENADE_INDEPENDENT_STEPS _Pragma("GCC ivdep")
#endif

namespace serenade {

/// Asks for memory that will be needed soon.
inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  // Without this, GCC deletes the calls of a function that only prefetches, as having no effect.
  asm volatile("");
}

/// The same value, which the compiler then keeps in a register and does not derive again.
template <typename T>
[[gnu::always_inline]] inline T opaque(T value) {
  asm("" : "+r"(value));
  return value;
}

/// Calls work(). A loop in it that tests `condition` is compiled once for each answer.
template <typename Work>
[[gnu::always_inline]] inline void compiled_both_ways(bool condition, Work work) {
  if (condition) {
    asm volatile("");  // Keeps the two from being merged.
    work();
  } else {
    work();
  }
}

/// Two assignments under one condition, which a compiler would turn into a branch. The values are
/// numbers or pointers of 32 or 64 bits.
template <typename First, typename Second>
[[gnu::always_inline]] inline void assign_if_above(std::uint32_t number, std::uint32_t bound,
                                                   First& first, First new_first, Second& second,
                                                   Second new_second) {
#if defined(__x86_64__)
  asm("cmp %[bound], %[number]; cmova %[new_first], %[first]; cmova %[new_second], %[second]"
      : [first] "+&r"(first), [second] "+r"(second)
      : [number] "r"(number), [bound] "ri"(bound), [new_first] "rm"(new_first),
        [new_second] "rm"(new_second)
      : "cc");
#else
  first = number > bound ? new_first : first;
  second = number > bound ? new_second : second;
#endif
}

/// The same, if `first` has none of the bits of `mask`.
template <typename Second>
[[gnu::always_inline]] inline void assign_if_none(std::uint32_t mask, std::uint32_t& first,
                                                  const std::uint32_t& new_first, Second& second,
                                                  Second new_second) {
#if defined(__x86_64__)
  asm("test %[mask], %[first]; cmovz %[new_first], %[first]; cmovz %[new_second], %[second]"
      : [first] "+&r"(first), [second] "+r"(second)
      : [mask] "ri"(mask), [new_first] "m"(new_first), [new_second] "r"(new_second)
      : "cc");
#else
  second = (first & mask) == 0 ? new_second : second;
  first = (first & mask) == 0 ? new_first : first;
#endif
}

}  // namespace serenade
