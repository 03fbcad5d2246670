// What an input learns about its cycle, in O(log N) memory.
#pragma once

#include <algorithm>
#include <cstdint>

#include "core/types.hpp"

namespace serenade::serena {

/// The two directions of a walk; also an index.
enum Side : std::uint8_t { kDown = 0, kUp = 1 };

/// The two inputs that a walk names, in one word.
class Names {
 public:
  Names() = default;
  Names(Port far, Port leader) : bits_(far | leader << 16) {}

  /// The input at the other end.
  [[nodiscard]] Port far() const { return bits_ & 0xffffU; }
  /// On a walk from upstream: the lowest identity on it, both ends included.
  [[nodiscard]] Port leader() const { return bits_ >> 16; }

  [[nodiscard]] std::uint32_t bits() const { return bits_; }
  static Names of_bits(std::uint32_t bits) { return {bits, 0}; }

  /// The far end of `further`, and the lower of the two leaders.
  [[nodiscard]] Names joined_with(Names further) const {
    return of_bits(further.far() | (std::min(bits_, further.bits_) & ~0xffffU));
  }

 private:
  std::uint32_t bits_ = 0;
};

/// A walk of 2^k hops that starts (kDown) or ends (kUp) at an input.
struct KnowledgeSet {
  [[nodiscard]] Port far() const { return names.far(); }
  [[nodiscard]] Port leader() const { return names.leader(); }

  /// Red minus green.
  Weight weight = 0;
  Names names;
  /// On a walk from upstream, if the slot's plan asks: 1 if it has an edge above the queue bound.
  std::uint8_t heavy = 0;
  Side side = kDown;
  /// In a message: the receiver.
  ShortPort to = 0;
};

/// Where an input has met another before: at the far end of its walk on some side, in some
/// iteration.
struct Meeting {
  [[nodiscard]] bool has_happened() const { return bits != 0; }
  [[nodiscard]] Side side() const { return bits >> 16 != 0 ? kUp : kDown; }
  [[nodiscard]] unsigned iteration() const { return (bits >> 16 != 0 ? bits >> 16 : bits) - 1; }

  /// The iteration plus 1, in the half of its side.
  std::uint32_t bits = 0;
};

}  // namespace serenade::serena
