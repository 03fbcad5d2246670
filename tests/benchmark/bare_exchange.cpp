// The floor of a round: each rank sends 8 bytes to two changing peers and receives two.
// Prints the seconds per exchange.
#include <mpi.h>

#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "core/random.hpp"

namespace {

void exchange(std::uint64_t round, int rank, int ranks) {
  const int hop = 1 + static_cast<int>(serenade::below(serenade::mix(round), ranks - 1));
  const std::array peers{(rank + hop) % ranks, (rank + ranks - hop) % ranks};
  std::array<std::uint64_t, 2> received{};
  std::array<MPI_Request, 4> requests{};
  for (std::size_t side = 0; side < 2; ++side) {
    MPI_Irecv(&received[side], 1, MPI_UINT64_T, peers[side], 0, MPI_COMM_WORLD, &requests[side]);
  }
  for (std::size_t side = 0; side < 2; ++side) {
    MPI_Isend(&round, 1, MPI_UINT64_T, peers[side], 0, MPI_COMM_WORLD, &requests[2 + side]);
  }
  MPI_Waitall(4, requests.data(), MPI_STATUSES_IGNORE);
  if (received[0] != round || received[1] != round) {
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
}

}  // namespace

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  int rank = 0;
  int ranks = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  const std::uint64_t rounds = argc == 2 ? std::strtoull(argv[1], nullptr, 10) : 0;
  if (rounds == 0 || ranks < 2) {
    std::fputs("usage: mpirun -np RANKS bare_exchange ROUNDS, on 2 ranks or more\n", stderr);
    MPI_Abort(MPI_COMM_WORLD, 2);
  }
  // The first quarter is not timed: it opens the connections.
  double start = 0;
  for (std::uint64_t round = 0; round < rounds / 4 + rounds; ++round) {
    if (round == rounds / 4) {
      MPI_Barrier(MPI_COMM_WORLD);
      start = MPI_Wtime();
    }
    exchange(round, rank, ranks);
  }
  MPI_Barrier(MPI_COMM_WORLD);
  if (rank == 0) {
    std::printf("%.9f\n", (MPI_Wtime() - start) / static_cast<double>(rounds));
  }
  MPI_Finalize();
}
