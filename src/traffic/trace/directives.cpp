#include "traffic/trace/directives.hpp"

#include <algorithm>

#include "traffic/limits.hpp"
#include "traffic/text/table_reader.hpp"
#include "traffic/trace_format.hpp"

namespace serenade::traffic {

void Directives::read(const std::string& file, std::string_view comment, std::uint64_t line) {
  constexpr std::string_view kTag = "serenade-trace";
  if (lower_case(comment.substr(0, kTag.size())) != kTag) {
    return;
  }
  // A spreadsheet may have put separators and quotes between the words.
  std::string text = lower_case(comment.substr(kTag.size()));
  std::replace_if(
      text.begin(), text.end(), [](char mark) { return mark == ',' || mark == ';' || mark == '"'; },
      ' ');
  Fields words;
  split(text, kBlanks, words);
  for (const std::string_view word : words) {
    const std::size_t equals = word.find('=');
    const std::string_view key = word.substr(0, equals);
    const auto value = [&](std::uint64_t lowest, std::uint64_t highest) {
      const auto number = read_digits(word.substr(equals + 1));
      if (!number || *number < lowest || *number > highest) {
        throw error_at(file, line, "{} must be a whole number from {} to {}", excerpt(word), lowest,
                       highest);
      }
      return *number;
    };
    if (key == "version") {
      if (const auto version = value(1, kMaxSlot); version > kTraceVersion) {
        throw error_at(file, line, "the trace has format version {}, and this build reads up to {}",
                       version, kTraceVersion);
      }
      recorded = true;
    } else if (key == "ports" && !ports) {
      ports = static_cast<Port>(value(2, kMaxPorts));
      ports_line = line;
    } else if (key == "slots" && !slots) {
      slots = value(0, kMaxSlot);
      slots_line = line;
    } else {
      throw error_at(file, line,
                     "{} is unknown or repeated; a trace states version, ports and slots",
                     excerpt(word));
    }
  }
}

}  // namespace serenade::traffic
