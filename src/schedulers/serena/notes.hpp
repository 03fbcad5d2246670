// What the inputs tell the driver of their cycles, for statistics and verification.
#pragma once

#include <memory>

#include "fabric/control/results.hpp"

namespace serenade::serena {

struct Note {
  static constexpr std::uint64_t facts_of(Port successor, std::uint8_t iterations,
                                          std::uint32_t has_halted, Colour colour,
                                          std::uint8_t search_moves) {
    return successor | std::uint32_t{iterations} << 16 | has_halted << 24 |
           static_cast<std::uint32_t>(colour) << 25 | std::uint64_t{search_moves} << 32;
  }

  [[nodiscard]] Port successor() const { return facts & 0xffffU; }
  [[nodiscard]] std::uint8_t iterations() const { return static_cast<std::uint8_t>(facts >> 16); }
  [[nodiscard]] bool has_halted() const { return (facts >> 24 & 1) != 0; }
  [[nodiscard]] Colour colour() const { return static_cast<Colour>(facts >> 25 & 1); }
  [[nodiscard]] std::uint64_t search_moves() const { return facts >> 32; }
  /// The iterations, the halt and the colour, on which the inputs of a cycle must agree.
  [[nodiscard]] unsigned verdict() const { return facts >> 16 & 0xffffU; }

  /// Red minus green on its edge to its successor.
  Weight edge;
  std::uint64_t facts;
};

/// Puts the cycles together. It throws a mismatch Error if the inputs of one contradict each other.
std::unique_ptr<fabric::NoteReader> make_note_reader(const Settings& settings,
                                                     const fabric::Outline& outline);

/// For MIX, whose inputs never find out whether a cycle is ouroboros: its length says.
std::unique_ptr<fabric::NoteReader> make_mix_note_reader(const Settings& settings,
                                                         const fabric::Outline& outline);

}  // namespace serenade::serena
