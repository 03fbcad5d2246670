#include "mpi/world.hpp"

#include <algorithm>
#include <array>
#include <boost/mpi/environment.hpp>
#include <cstdio>
#include <cstdlib>

#include "mpi/mpi_network.hpp"

namespace serenade::mpi {
namespace {

/// Starting MPI alone costs a daemon and a third of a second, and gains nothing.
bool was_launched() {
  constexpr std::array kSigns{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK",
                              "SLURM_STEP_NUM_TASKS"};
  return std::any_of(kSigns.begin(), kSigns.end(),
                     [](const char* name) { return std::getenv(name) != nullptr; });
}

}  // namespace

struct World::Environment {
  /// Exit codes are ours to choose, so an exception must not abort the job.
  boost::mpi::environment session{false};
};

World::World() {
  if (was_launched()) {
    environment_ = std::make_unique<Environment>();
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }
}

World::~World() = default;

std::unique_ptr<fabric::Network> World::open_network() const {
  return size_ == 1 ? std::make_unique<fabric::SoloNetwork>() : open_mpi_network();
}

void World::abort(ExitCode code) const {
  std::fflush(nullptr);
  if (environment_) {
    boost::mpi::environment::abort(static_cast<int>(code));
  }
  std::_Exit(static_cast<int>(code));
}

}  // namespace serenade::mpi
