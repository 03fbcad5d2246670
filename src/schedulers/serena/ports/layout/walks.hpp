// Stored knowledge sets. Each of their parts has an array of its own, unless they are packed.
#pragma once

#include <cstdint>

#include "core/tuning/hints.hpp"
#include "schedulers/serena/ports/knowledge.hpp"

namespace serenade::serena {

enum class WalkForm : std::uint8_t {
  /// For weights that fit 32 bits: the word of a weight has the names in its low half.
  kPacked,
  kWide,
  kWideWithHeavy,
};

/// Two for each input, by Side.
struct Walks {
  [[nodiscard]] KnowledgeSet get(std::size_t index) const {
    const Weight word = words[index];
    const auto side = static_cast<Side>(index % 2);
    if (form == WalkForm::kPacked) {
      return {word >> 32, Names::of_bits(static_cast<std::uint32_t>(word)), 0, side};
    }
    return {word, names[index], form == WalkForm::kWide ? std::uint8_t{0} : heavy[index], side};
  }

  void set(std::size_t index, const KnowledgeSet& walk) const {
    if (form == WalkForm::kPacked) {
      words[index] = walk.weight << 32 | walk.names.bits();
      return;
    }
    words[index] = walk.weight;
    names[index] = walk.names;
    if (form == WalkForm::kWideWithHeavy) {
      heavy[index] = walk.heavy;
    }
  }

  [[nodiscard]] Walks from(std::size_t index) const {
    return {words + index, names + index, heavy + index, form};
  }

  Weight* words;
  Names* names;
  std::uint8_t* heavy;
  WalkForm form;
};

/// An input's two knowledge sets of one iteration.
class Knowledge {
 public:
  Knowledge(const Walks& row, std::size_t place) : walks_(row.from(2 * place)) {}

  KnowledgeSet operator[](Side side) const { return walks_.get(side); }
  void set(const KnowledgeSet& walk) const { walks_.set(walk.side, walk); }

 private:
  Walks walks_;
};

}  // namespace serenade::serena
