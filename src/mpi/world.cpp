#include "mpi/world.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <boost/mpi/environment.hpp>
#include <cstdio>
#include <cstdlib>
#include <string_view>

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

/// A few ranks on a host exchange packets of tens of kilobytes, which shared memory moves faster
/// at once than after a handshake. Open MPI 4 calls that transport vader, and 5 calls it sm.
void widen_eager_sends() {
  constexpr int kFewRanks = 4;
  const char* const local_ranks = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  if (local_ranks == nullptr || std::atoi(local_ranks) > kFewRanks) {
    return;
  }
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view setting = *entry;
    if (setting.starts_with("OMPI_MCA_btl_vader_") || setting.starts_with("OMPI_MCA_btl_sm_")) {
      return;  // The user tunes it.
    }
  }
  const std::string prefix = OMPI_MAJOR_VERSION < 5 ? "OMPI_MCA_btl_vader_" : "OMPI_MCA_btl_sm_";
  setenv((prefix + "eager_limit").c_str(), "65536", 0);
  setenv((prefix + "max_send_size").c_str(), "65536", 0);
  setenv((prefix + "segment_size").c_str(), "16777216", 0);
}

}  // namespace

struct World::Environment {
  /// Exit codes are ours to choose, so an exception must not abort the job.
  boost::mpi::environment session{false};
};

World::World() {
  if (was_launched()) {
    widen_eager_sends();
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
