// A vector for large tables that are read at random, where misses in the address translation would
// cost more than those in the cache.
#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <new>
#include <vector>

namespace serenade {

template <typename T>
struct HugePageAllocator {
  using value_type = T;

  HugePageAllocator() = default;
  template <typename Other>
  explicit HugePageAllocator(const HugePageAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) {
    if (count > kMostBytes / sizeof(T)) {
      throw std::bad_alloc();
    }
    const std::size_t page = alignment_for(count);
    const std::size_t bytes = (count * sizeof(T) + page - 1) / page * page;
    void* const memory = ::operator new(bytes, std::align_val_t{page});
#if defined(MADV_HUGEPAGE)
    if (page == kHugePage) {
      madvise(memory, bytes, MADV_HUGEPAGE);  // Only a hint, so a refusal does not matter.
    }
#endif
    return static_cast<T*>(memory);
  }

  void deallocate(T* memory, std::size_t count) {
    ::operator delete(memory, std::align_val_t{alignment_for(count)});
  }

  bool operator==(const HugePageAllocator&) const = default;

 private:
  static constexpr std::size_t kMostBytes = std::size_t{1} << 60;
  static constexpr std::size_t kCacheLine = 64;
  static constexpr std::size_t kHugePage = std::size_t{2} << 20;

  static std::size_t alignment_for(std::size_t count) {
    return count * sizeof(T) >= kHugePage / 8 ? kHugePage : kCacheLine;
  }
};

template <typename T>
using HugeVector = std::vector<T, HugePageAllocator<T>>;

}  // namespace serenade
