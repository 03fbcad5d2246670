// Little-endian encoding for packets and checkpoints.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "serenade/error.hpp"

namespace serenade {

static_assert(std::endian::native == std::endian::little,
              "values are stored as they lie in memory");

using Bytes = std::vector<std::byte>;
using ByteView = std::span<const std::byte>;

/// A type whose bytes are all value: no padding, no pointers.
template <typename T>
concept Plain = std::has_unique_object_representations_v<T> || std::is_same_v<T, double>;

/// Appends to a buffer.
class ByteWriter {
 public:
  explicit ByteWriter(Bytes& buffer) : buffer_(buffer) {}

  void put_raw(ByteView bytes) { buffer_.insert(buffer_.end(), bytes.begin(), bytes.end()); }

  template <Plain T>
  void put(const T& value) {
    const std::size_t offset = buffer_.size();
    buffer_.resize(offset + sizeof(T));
    std::memcpy(buffer_.data() + offset, &value, sizeof(T));
  }

  /// Seven bits a byte, lowest first.
  void put_varint(std::uint64_t value) {
    for (; value >= 0x80; value >>= 7) {
      buffer_.push_back(static_cast<std::byte>(value | 0x80));
    }
    buffer_.push_back(static_cast<std::byte>(value));
  }

  /// A count, then the items of a vector or span.
  template <typename Items>
    requires Plain<typename Items::value_type>
  void put_array(const Items& items) {
    put_varint(items.size());
    put_raw(std::as_bytes(std::span(items.data(), items.size())));
  }

  void put_text(std::string_view text) { put_array(text); }

 private:
  Bytes& buffer_;
};

/// Reads what a ByteWriter wrote, and throws a usage Error rather than read past the end.
class ByteReader {
 public:
  explicit ByteReader(ByteView bytes) : rest_(bytes) {}

  [[nodiscard]] ByteView rest() const { return rest_; }

  ByteView get_raw(std::size_t size) {
    require(size <= rest_.size());
    const ByteView taken = rest_.first(size);
    rest_ = rest_.subspan(size);
    return taken;
  }

  template <Plain T>
  T get() {
    T value;
    std::memcpy(&value, get_raw(sizeof(T)).data(), sizeof(T));
    return value;
  }

  std::uint64_t get_varint() {
    std::uint64_t value = 0;
    for (unsigned shift = 0;; shift += 7) {
      require(shift < 64);
      const std::uint64_t byte = get<std::uint8_t>();
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) {
        return value;
      }
    }
  }

  template <Plain T>
  void get_array(std::vector<T>& items) {
    const std::uint64_t count = get_varint();
    require(count <= rest_.size() / sizeof(T));
    items.resize(count);
    if (count != 0) {
      std::memcpy(items.data(), get_raw(count * sizeof(T)).data(), count * sizeof(T));
    }
  }

  std::string get_text() {
    const ByteView text = get_raw(get_varint());
    return {reinterpret_cast<const char*>(text.data()), text.size()};
  }

  /// For a decoder's own checks of what it read.
  static void require(bool well_formed) {
    if (!well_formed) {
      throw Error(ExitCode::kUsage, "its contents are malformed");
    }
  }

 private:
  ByteView rest_;
};

}  // namespace serenade
