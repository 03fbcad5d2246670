// summary.json. docs/formats.md lists its keys.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>

#include "core/options.hpp"
#include "emulator/run_result.hpp"

namespace serenade::output {

using Json = nlohmann::ordered_json;

inline constexpr unsigned kSummaryVersion = 1;
inline constexpr const char* kSummaryFile = "summary.json";

Json summarise(const emulator::RunResult& result);

/// Indented, with a final newline. Bytes that are not UTF-8 are replaced.
std::string to_text(const Json& summary);

/// Reads a folder's summary.json. Throws a usage Error if it is missing, damaged or newer.
Json read_summary(const std::string& folder);

/// The options that repeat a summary's run, without those that name its outputs.
Options options_of(const Json& summary);

}  // namespace serenade::output
