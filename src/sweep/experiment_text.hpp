// The text of an experiment file, however an editor has saved it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace serenade::sweep {

inline constexpr const char* kBackslashAdvice =
    "write paths with /, also on Windows, since a backslash starts an escape in TOML";

/// Without a byte-order mark, with UTF-16 as UTF-8, and with every line ended by \n.
std::string read_experiment_text(const std::string& path);

/// What to add to a syntax error in that line of `text`, if it has one of the usual mistakes.
std::string advice_on(std::string_view text, std::uint64_t line, std::string_view error);

}  // namespace serenade::sweep
