// What a report says, apart from its HTML. All of its text is plain text.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "report/plot.hpp"

namespace serenade::report {

enum class Tone : std::uint8_t { kGood, kDoubtful, kBad };

struct Verdict {
  Tone tone = Tone::kGood;
  std::string headline;
  std::vector<std::string> details;
};

/// A headline figure.
struct Tile {
  std::string name;
  std::string value;
  std::string unit;
};

struct Table {
  std::string title;
  std::vector<std::string> header;
  std::vector<std::vector<std::string>> rows;
  /// So many columns at the left hold words, and the rest numbers.
  std::size_t text_columns = 1;
  /// Whether it starts folded, if there are plots to look at.
  bool is_detail = false;
};

struct Section {
  std::string title;
  std::string text;
  std::vector<Plot> plots;
  std::vector<Table> tables;
  /// Whether it may stand beside another such section.
  bool is_narrow = false;
};

struct Page {
  std::string kind;
  std::string title;
  std::string subtitle;
  Verdict verdict;
  std::vector<Tile> tiles;
  std::vector<Section> sections;
};

}  // namespace serenade::report
