// Rank 0's part in a sweep: hands tasks to free ranks, longest first, and runs some itself.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/log.hpp"
#include "sweep/job.hpp"
#include "sweep/task.hpp"

namespace serenade::sweep {

/// Takes a task's record as the task ends. An Error that it throws ends the sweep.
using Keep = std::function<void(const Task& task, const std::string& record)>;

/// False if SIGUSR1 stopped it first. Other ranks may then still be at work.
bool dispatch(std::vector<const Task*> tasks, const Job& job, fabric::Network& network,
              const Keep& keep, Log& log);

/// Ends `work` on the other ranks, whatever they are doing.
void dismiss(fabric::Network& network);

}  // namespace serenade::sweep
