// An experiment file, checked for names and types. docs/sweeps.md describes the format.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "core/options.hpp"

namespace serenade::sweep {

inline constexpr const char* kAcrossRanks = "across-ranks";

struct Value {
  /// In the spelling of `OptionReader::values`.
  std::string text;
  /// Whether it is a length such as "30000 N^2", of which `text` is the factor.
  bool is_times_ports_squared = false;
};

struct Axis {
  /// Never empty.
  std::vector<Value> values;
  std::uint64_t line = 0;
};

/// Every combination of its axes' values.
struct Grid {
  std::string name;
  std::uint64_t line = 1;
  /// By option, with those that the grid takes from the top of the file.
  std::map<std::string, Axis> axes;
};

struct Experiment {
  std::string path;
  std::vector<Grid> grids;
};

/// Those of `run` that make sense in a sweep, and `kAcrossRanks`.
const std::vector<OptionInfo>& sweep_options();

/// An option's name as a key or a column, with `_` for `-`.
std::string column_of(std::string option);

/// A message about options of `run`, with keys in place of their flags.
std::string in_keys(std::string message);

/// Throws a usage Error with the line and the cause. It opens no file but this one.
Experiment read_experiment(const std::string& path);

}  // namespace serenade::sweep
