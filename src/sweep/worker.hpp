// What the ranks beside rank 0 do in a sweep. They need no experiment file and no output folder.
#pragma once

#include "sweep/job.hpp"

namespace serenade::sweep {

/// Runs the tasks that rank 0 sends, until it is dismissed.
void work(const Job& job, fabric::Network& network);

}  // namespace serenade::sweep
