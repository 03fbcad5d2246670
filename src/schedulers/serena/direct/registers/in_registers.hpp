// An exact decision of SERENA for up to 256 ports, which fit four AVX-512 registers at a byte each.
// serena.cpp is the plain version, and gives the same outcome.
#pragma once

#include <vector>

#include "core/tuning/vectorize.hpp"
#include "schedulers/serena/direct/serena.hpp"

namespace serenade::direct {

class InRegisters {
 public:
  static constexpr Port kMostPorts = 256;
  /// It adds weights up in 32 bits.
  static constexpr std::uint64_t kMostQueued = (std::uint64_t{1} << 31) - 1;

  /// It needs instructions on bytes that the first processors with AVX-512 lack.
  static bool can_run(Port ports, Vectors vectors);

  explicit InRegisters(const Settings& settings);

  /// Does all that Scheduler::match does after the proposals.
  void decide(Switch& crossbar, const Proposals& bids, SlotOutcome& outcome);

 private:
  std::vector<Cycle> by_length_;
  std::vector<Cycle> cycles_;
};

}  // namespace serenade::direct
