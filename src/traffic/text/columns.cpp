#include "traffic/text/columns.hpp"

#include <algorithm>
#include <initializer_list>
#include <string_view>

#include "traffic/text/fields.hpp"

namespace serenade::traffic {
namespace {

std::string stem(std::string_view name) {
  std::string letters = lower_case(name.substr(0, name.find_first_of("([")));
  std::erase_if(letters,
                [](char letter) { return (letter < 'a' || letter > 'z') && !is_digit(letter); });
  for (const std::string_view suffix :
       {"id", "index", "number", "port", "node", "rank", "host", "rack", "pod", "switch"}) {
    if (letters.ends_with(suffix)) {
      letters.resize(letters.size() - suffix.size());
    }
  }
  return letters;
}

}  // namespace

Columns find_columns(const std::vector<std::string>& names) {
  Columns columns;
  for (std::size_t index = 0; index < names.size(); ++index) {
    const std::string name = stem(names[index]);
    const auto match = [&](std::optional<std::size_t>& column,
                           std::initializer_list<std::string_view> aliases) {
      if (std::find(aliases.begin(), aliases.end(), name) != aliases.end()) {
        columns.repeated = columns.repeated || column.has_value();
        column = index;
      }
    };
    match(columns.slot, {"slot", "timeslot", "time", "tick", "cycle", "t"});
    match(columns.input, {"input", "in", "source", "src", "from", "origin", "sender", "ingress"});
    match(columns.output,
          {"output", "out", "destination", "dest", "dst", "to", "target", "receiver", "egress"});
    match(columns.value, {"value", "rate", "weight", "demand", "volume", "traffic", "bytes"});
  }
  return columns;
}

}  // namespace serenade::traffic
