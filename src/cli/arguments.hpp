// Reads the command line.
#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/console.hpp"

namespace serenade::cli {

struct Request {
  /// Null if there is only `text` to print: the help or the version.
  const Command* command = nullptr;
  std::string text;
  Options options;
  std::string operand;
  Verbosity verbosity = Verbosity::kNormal;
};

/// Without the program's name. Throws a usage Error for what it does not understand.
Request parse_arguments(const std::vector<std::string>& arguments);

}  // namespace serenade::cli
