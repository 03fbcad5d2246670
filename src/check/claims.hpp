// What `check` tests, by name, and how much of it was covered.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>

#include "serenade/error.hpp"

namespace serenade::check {

/// Also an index.
enum Claim : std::uint8_t {
  kExactEmulation,
  kKnowledgeSets,
  kAllOrNone,
  kOuroborosLengths,
  kLeaderElection,
  kDiscoveryBound,
  kSearchBound,
  kEnginesAgree,
  kDelivery,
};

struct ClaimInfo {
  const char* name;
  /// Its place in the paper, if it has one.
  const char* source;
  /// What Coverage::cases counts for it.
  const char* unit;
};

inline constexpr std::array kClaims{
    ClaimInfo{"exact emulation", "Theorem 1", "cycles"},
    ClaimInfo{"knowledge sets", "Algorithm 1", "sets"},
    ClaimInfo{"all-or-none halting", "Lemma 2", "cycles"},
    ClaimInfo{"ouroboros lengths", "Lemma 3", "cycles"},
    ClaimInfo{"leader election", "Lemma 4", "non-ouroboros cycles"},
    ClaimInfo{"bound on discovery", "Theorem 1", "inputs"},
    ClaimInfo{"bound on the search", "Lemma 5", "searches"},
    ClaimInfo{"the engines agree", "", "slots"},
    ClaimInfo{"slots end cleanly", "", "packets, each consumed"},
};

class Violation : public Error {
 public:
  Violation(Claim claim, const std::string& detail)
      : Error(ExitCode::kMismatch, detail), claim_(claim) {}

  [[nodiscard]] Claim claim() const { return claim_; }

 private:
  Claim claim_;
};

/// The parts of a check, and the kinds of placement that it uses; also indices.
enum Suite : std::uint8_t { kPermutations, kLengths, kRandom, kWholeSlots };
enum Layout : std::uint8_t { kBlocks, kRankPerLineCard, kRankPerPort };
inline constexpr std::size_t kSuites = 4;
inline constexpr std::array kLayouts{kBlocks, kRankPerLineCard, kRankPerPort};

/// Counts of what passed. They merge exactly, in any order.
struct Coverage {
  Coverage& operator+=(const Coverage& other);
  bool operator==(const Coverage&) const = default;

  [[nodiscard]] std::uint64_t instances_of(Suite suite) const;

  /// By Suite and Layout.
  std::array<std::array<std::uint64_t, kLayouts.size()>, kSuites> instances{};
  /// By Suite.
  std::array<std::uint64_t, kSuites> most_ports{};
  /// By Claim.
  std::array<std::uint64_t, kClaims.size()> cases{};
  /// Cycles whose two colours weigh the same, and cycles with a colour past 32 bits.
  std::uint64_t tied_cycles = 0;
  std::uint64_t huge_cycles = 0;
  std::uint64_t early_packets = 0;
};

}  // namespace serenade::check
