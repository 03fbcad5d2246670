// Ranking the unmatched ports: prefix sums up and down a tree, among the inputs and among the
// outputs at once. At level d, a port whose index is a multiple of 4^(d+1) is the parent of the
// ports 4^d, 2 x 4^d and 3 x 4^d after it.
#pragma once

#include <algorithm>

#include "schedulers/serena/ports/state.hpp"

namespace serenade::serena {

struct RankTree {
  static constexpr auto kPhase = "rank";
  static constexpr Traits kTraits{
      .route = {.from = kBothSides, .to = kBothSides, .level_word = "level"},
      .needs_no_outbox = true};
  static constexpr unsigned kRadixBits = 2;
  static constexpr unsigned kRadix = 1U << kRadixBits;

  static constexpr unsigned height(unsigned levels) {
    return (levels + kRadixBits - 1) / kRadixBits;
  }
  static unsigned shift(const Context& context) { return context.level * kRadixBits; }
  static Port stride(const Context& context) { return 1U << shift(context); }

  static unsigned children(Port ports, unsigned shift, Port parent) {
    return std::min(kRadix - 1, (ports - 1 - parent) >> shift);
  }

  /// The unmatched ports in a parent's whole subtree.
  static std::uint32_t sum_of(const TreeParts& parts) {
    const auto [own, first, second, third] = parts;
    return std::uint32_t{own} + first + second + third;
  }
};

struct SumUp : RankTree {
  struct Message {
    ShortPort to;
    std::uint16_t unmatched;
    /// Which child sent it.
    std::uint16_t digit;
    std::uint16_t to_output;
  };

  template <typename Node>
  static void send(const Context& context, const Node& self, auto& out) {
    const auto unmatched = static_cast<std::uint16_t>(
        context.level == 0 ? (self.is_unmatched ? 1 : 0) : sum_of(self.lower_parts));
    if (self.digit == 0) {
      self.parts[0] = unmatched;
    } else {
      out.send({shorten(self.id - (self.digit << shift(context))), unmatched,
                static_cast<std::uint16_t>(self.digit), Node::kIsOutput});
    }
  }

  static unsigned expects(const Context& /*context*/, const auto& self) {
    return self.digit == 0 ? self.children : 0;
  }

  static void receive(const Context& /*context*/, const auto& self, const Message& message) {
    self.parts[message.digit] = message.unmatched;
  }

  static unsigned bits(const Context& context, const Message& /*message*/) {
    return shift(context) + 1;
  }
  static std::string describe(const Message& message) {
    return fmt::format("{} unmatched in my subtree", message.unmatched);
  }
};

struct SumDown : RankTree {
  struct Message {
    ShortPort to;
    std::uint16_t before;
    /// The low 16 bits, then the one above them.
    std::uint16_t total_low;
    std::uint8_t total_high;
    bool to_output;

    [[nodiscard]] std::uint32_t total() const {
      return total_low | std::uint32_t{total_high} << 16;
    }
  };

  template <typename Node>
  static void send(const Context& context, const Node& self, auto& out) {
    if (self.digit != 0) {
      return;
    }
    if (self.id == 0 && context.level + 1 == height(context.levels)) {
      self.standing = {0, sum_of(self.parts)};
    }
    auto [before, total] = self.standing;
    Port child = self.id + stride(context);
    for (unsigned i = 0; i < self.children; ++i, child += stride(context)) {
      before += self.parts[i];
      out.send({shorten(child), static_cast<std::uint16_t>(before),
                static_cast<std::uint16_t>(total), static_cast<std::uint8_t>(total >> 16),
                Node::kIsOutput});
    }
  }

  static unsigned expects(const Context& /*context*/, const auto& self) {
    return self.digit != 0 ? 1 : 0;
  }

  static void receive(const Context& /*context*/, const auto& self, const Message& message) {
    self.standing = {message.before, message.total()};
  }

  static unsigned bits(const Context& context, const Message& /*message*/) {
    return context.identity_bits() + context.count_bits;
  }
  static std::string describe(const Message& message) {
    return fmt::format("{} unmatched before you, of {}", message.before, message.total());
  }
};

}  // namespace serenade::serena
