// Options as text, the tables that describe them, and their checked values. The command line,
// experiment files, checkpoints and the public API all pass through here.
#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/bytes.hpp"

namespace serenade {

/// By name, without the leading dashes. A flag's value is "true" or "false".
using Options = std::map<std::string, std::string>;

void write_options(ByteWriter& out, const Options& options);
Options read_options(ByteReader& in);

enum class OptionType : std::uint8_t { kFlag, kInteger, kNumber, kText, kPath };

/// What becomes of an option of `run` when the run is resumed.
enum class OptionScope : std::uint8_t {
  kOnce,   ///< Forgotten.
  kKept,   ///< Remembered, unless given again.
  kModel,  ///< Fixed, since results depend on it.
};

struct OptionInfo {
  std::string name;
  OptionType type;
  /// What `--help` shows after the name, such as "N" or "FILE".
  std::string value_name;
  /// Empty if there is none, or if it depends on other options.
  std::string default_value;
  std::string help;
  OptionScope scope = OptionScope::kOnce;
  /// If not empty, the only values allowed.
  std::vector<std::string> choices;
};

/// Null for an unknown name.
const OptionInfo* find_option(std::span<const OptionInfo> table, std::string_view name);

/// Gives options their defaults and types. Every failure is a usage Error that names the option.
class OptionReader {
 public:
  static constexpr std::uint64_t kNoLimit = std::numeric_limits<std::uint64_t>::max();

  /// Refuses a name that is not in the table, and a value of the wrong type.
  OptionReader(std::span<const OptionInfo> table, const Options& given);

  /// Whether the option has a value, be it the default.
  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  [[nodiscard]] bool flag(const std::string& name) const { return text(name) == "true"; }
  /// Empty if it has no value.
  [[nodiscard]] std::string text(const std::string& name) const;
  [[nodiscard]] std::uint64_t integer(const std::string& name, std::uint64_t least = 0,
                                      std::uint64_t most = kNoLimit) const;
  [[nodiscard]] double number(const std::string& name, double least, double most) const;

  /// Every value, with numbers in one spelling, so that equal values are equal as text.
  [[nodiscard]] const Options& values() const { return values_; }

 private:
  Options values_;
};

/// A whole number, also as "2e6". `what` starts the message of the usage Error for anything else.
std::uint64_t parse_whole_number(std::string_view text, std::string_view what);

}  // namespace serenade
