// The whole program, on one rank.
#pragma once

#include <string>
#include <vector>

#include "serenade/error.hpp"

namespace serenade::cli {

/// `arguments` lacks the program's name. Only rank 0 prints an error or returns a failure.
ExitCode run_program(std::vector<std::string> arguments);

}  // namespace serenade::cli
