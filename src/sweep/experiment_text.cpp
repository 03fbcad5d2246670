#include "sweep/experiment_text.hpp"

#include <algorithm>
#include <cctype>

#include "traffic/text/fields.hpp"
#include "traffic/text/line_reader.hpp"

namespace serenade::sweep {
namespace {

constexpr std::size_t kMaxFileBytes = 1 << 20;
/// The parser recurses once for each part of a dotted key.
constexpr std::ptrdiff_t kMaxDotsInLine = 5000;

/// LineReader encodes each half of a UTF-16 pair by itself, which is not valid UTF-8.
void append_with_pairs_joined(std::string_view line, std::string& text) {
  for (std::size_t at = 0; at < line.size(); ++at) {
    const auto byte = [&](std::size_t offset) -> unsigned {
      return at + offset < line.size() ? static_cast<unsigned char>(line[at + offset]) : 0;
    };
    if (byte(0) != 0xed || byte(1) >> 4 != 0xa || byte(3) != 0xed || byte(4) >> 4 != 0xb) {
      text += line[at];
      continue;
    }
    const auto half = [&](std::size_t offset) {
      return (byte(offset) & 0xf) << 6 | (byte(offset + 1) & 0x3f);
    };
    const unsigned code = 0x10000 + (half(1) << 10 | half(4));
    text += static_cast<char>(0xf0 | code >> 18);
    for (const unsigned shift : {12, 6, 0}) {
      text += static_cast<char>(0x80 | (code >> shift & 0x3f));
    }
    at += 5;
  }
}

std::string_view line_of(std::string_view text, std::uint64_t line) {
  for (; line > 1 && !text.empty(); --line) {
    text.remove_prefix(text.find('\n') + 1);
  }
  return text.substr(0, text.find('\n'));
}

}  // namespace

std::string read_experiment_text(const std::string& path) {
  traffic::InputFile file(path);
  traffic::LineReader lines(file);
  std::string text;
  while (const std::optional<std::string_view> line = lines.next()) {
    if (text.size() + line->size() > kMaxFileBytes) {
      throw usage_error("{} is larger than 1 MiB, which no experiment file needs", path);
    }
    if (std::count(line->begin(), line->end(), '.') > kMaxDotsInLine) {
      throw traffic::error_at(path, lines.number(), "the line is too long; break its list up");
    }
    append_with_pairs_joined(*line, text);
    text += '\n';
  }
  return text;
}

std::string advice_on(std::string_view text, std::uint64_t line, std::string_view error) {
  if (error.find("utf-8") != std::string_view::npos) {
    return "; save the file as UTF-8";
  }
  const std::string_view source = line_of(text, line);
  const auto has = [source](std::string_view part) {
    return source.find(part) != std::string_view::npos;
  };
  if (has("\\")) {
    return std::string("; ") + kBackslashAdvice;
  }
  if (has("“") || has("”") || has("‘") || has("’")) {
    return "; use straight quotes";
  }
  if (has("\u00a0")) {
    return "; the line has a no-break space";
  }
  const std::size_t equals = source.find('=');
  const std::string_view value =
      equals == std::string_view::npos ? "" : traffic::trim(source.substr(equals + 1));
  const std::size_t first = value.find_first_not_of("[ ");
  if (first != std::string_view::npos && std::isalpha(static_cast<unsigned char>(value[first]))) {
    return "; text needs quotes, and true and false are in lower case";
  }
  if (has(",") && !has("[")) {
    return "; a list needs [brackets], and a number a decimal point";
  }
  return "";
}

}  // namespace serenade::sweep
