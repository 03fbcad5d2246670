// The state machines that one rank hosts, and the tally of what they send and receive.
#pragma once

#include <array>
#include <cstdint>
#include <tuple>
#include <vector>

#include "fabric/fault.hpp"
#include "fabric/placement.hpp"
#include "fabric/traced_message.hpp"
#include "protocol/ports.hpp"
#include "stats/message_counts.hpp"

namespace serenade::fabric {

/// The messages of each hosted port of one role, since the tally was last cleared.
struct Tally {
  explicit Tally(PortRange hosted)
      : range(hosted), sent(hosted.size()), due(hosted.size()), got(hosted.size()) {}

  PortRange range;
  std::vector<std::uint32_t> sent;
  /// What the port said it expects, and what came. They are equal whenever a round ends.
  std::vector<std::uint32_t> due;
  std::vector<std::uint32_t> got;
};

template <Role kRole>
using Machine = std::tuple_element_t<
    kRole, std::tuple<protocol::InputPort, protocol::OutputPort, protocol::Controller>>;

struct Site {
  Site(const protocol::Context& shared, const Placement& where, int own_rank, bool sampled);

  template <Role kRole>
  [[nodiscard]] Machine<kRole>* machines() {
    return std::get<kRole>(std::tie(inputs, outputs, controllers)).data();
  }

  [[nodiscard]] bool hosts(Role role) const { return !tallies[role].range.empty(); }

  /// Books the messages that were just sent in one round.
  void book(Phase phase, unsigned round, const stats::PhaseCount& sent) {
    messages[phase] += sent;
    rounds_used[round / 64] |= std::uint64_t{sent.count != 0} << (round % 64);
  }

  protocol::Context context;
  const Placement& placement;
  int rank;

  std::array<Tally, 3> tallies;
  QueueBank queues;
  std::vector<protocol::Knowledge> knowledge;
  std::vector<protocol::InputPort> inputs;
  std::vector<protocol::OutputPort> outputs;
  std::vector<protocol::Controller> controllers;  // none or one

  /// The places in `inputs` of those that have not halted: the first `discovering_count`.
  std::vector<Port> discovering;
  std::size_t discovering_count = 0;

  /// Since the tallies were last cleared.
  stats::MessageCounts messages;

  // For the slot under way.
  std::vector<std::uint64_t> rounds_used;  // a bit per round
  /// By phase, without relays.
  std::array<std::uint64_t, kPhases> originated{};
  Fault fault;
  /// Gets every message sent, if set.
  std::vector<TracedMessage>* trace = nullptr;
};

}  // namespace serenade::fabric
