// The vocabulary of a switch.
#pragma once

#include <bit>
#include <cstdint>
#include <limits>

namespace serenade {

using Port = std::uint32_t;
/// A port number where space counts: in messages and batches.
using ShortPort = std::uint16_t;
using Slot = std::uint64_t;
/// A queue length, or red minus green over a walk.
using Weight = std::int64_t;
__extension__ using Wide = unsigned __int128;

inline constexpr Port kMaxPorts = 65'536;
inline constexpr unsigned kMaxLevels = 16;
inline constexpr Port kNoPort = std::numeric_limits<Port>::max();
/// As an arrival slot or a delay: no cell.
inline constexpr Slot kIdle = ~Slot{0};

/// Red is the matching built in this slot, green the previous slot's.
enum class Colour : std::uint8_t { kGreen, kRed };

constexpr const char* name_of(Colour colour) {
  return colour == Colour::kRed ? "red" : "green";
}

constexpr unsigned ceil_log2(std::uint64_t value) {
  return value <= 1 ? 0 : static_cast<unsigned>(std::bit_width(value - 1));
}

constexpr ShortPort shorten(Port port) {
  return static_cast<ShortPort>(port);
}

/// The ports first, first + 1, ... end - 1.
struct PortRange {
  Port first = 0;
  Port end = 0;

  [[nodiscard]] constexpr Port size() const { return end - first; }
  [[nodiscard]] constexpr bool empty() const { return end == first; }
  [[nodiscard]] constexpr bool contains(Port port) const { return port - first < size(); }
};

}  // namespace serenade
