// A sweep's CSV tables. docs/sweeps.md lists their columns.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/output_file.hpp"
#include "sweep/folder.hpp"

namespace serenade::sweep {

/// Quoted if need be, and behind an apostrophe if a spreadsheet would take it for a formula.
std::string csv_text(std::string_view text);

/// What `--dry-run` prints. `is_saved` is by task.
std::string point_list(const Plan& plan, const std::vector<bool>& is_saved);

/// From the saved records, which must be complete. `points` is the open points.csv.
void write_tables(const Plan& plan, const Folder& folder, OutputFile& points);

}  // namespace serenade::sweep
