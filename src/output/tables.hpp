// The CSV tables of a run. docs/formats.md lists their columns.
#pragma once

#include <span>
#include <string>

#include "emulator/run_result.hpp"

namespace serenade::output {

struct Table {
  const char* file;
  std::string (*contents)(const emulator::RunResult& result);
};

std::span<const Table> tables();

}  // namespace serenade::output
