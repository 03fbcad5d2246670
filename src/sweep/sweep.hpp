// A sweep from its experiment file to its tables.
#pragma once

#include <functional>
#include <string>

#include "core/log.hpp"
#include "sweep/job.hpp"

namespace serenade::sweep {

struct Request {
  std::string experiment;
  /// Only a dry run may leave it empty.
  std::string out;
  bool is_dry_run = false;
  bool overwrite = false;
  /// Takes what belongs on standard output.
  std::function<void(const std::string&)> print;
};

/// On every rank of the job. If points failed, rank 0 throws an Error once the tables are written.
void run_sweep(const Request& request, const Job& job, Log& log);

}  // namespace serenade::sweep
