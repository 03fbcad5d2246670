// The phases that protocol messages are counted under.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace serenade {

/// Checkpoints store counts in this order: add phases at the end.
enum class Phase : std::uint8_t {
  kPropose,
  kReply,
  kRank,
  kBroker,
  kAnnounce,
  kDiscovery,
  kSearch,
  kReport,
  kBroadcast,
  kCell,
  kRequest,
  kGrant,
  kAccept,
};

inline constexpr std::array kPhaseNames = {"propose",   "reply",  "rank",   "broker",    "announce",
                                           "discovery", "search", "report", "broadcast", "cell",
                                           "request",   "grant",  "accept"};
inline constexpr std::size_t kPhases = kPhaseNames.size();

constexpr const char* name_of(Phase phase) {
  return kPhaseNames[static_cast<std::size_t>(phase)];
}

}  // namespace serenade
