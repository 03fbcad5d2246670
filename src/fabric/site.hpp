// The state machines that one rank hosts, and the tally of what they send and receive.
#pragma once

#include <array>
#include <cstdint>
#include <tuple>
#include <vector>

#include "core/huge_pages.hpp"
#include "fabric/fault.hpp"
#include "fabric/placement.hpp"
#include "fabric/traced_message.hpp"
#include "protocol/ports.hpp"
#include "stats/message_counts.hpp"

namespace serenade::fabric {

/// The messages of each hosted port of one role.
struct Tally {
  explicit Tally(PortRange hosted) : range(hosted), handled(hosted.size()), due(hosted.size()) {}

  PortRange range;
  /// Sent plus received, since the last batch.
  std::vector<std::uint32_t> handled;
  /// What the port still expects. It is 0 whenever a round ends.
  std::vector<std::int32_t> due;
  /// Where messages are handed over, sums of these random numbers stand in for `due`. They are
  /// cheaper, and tell that some port's count is wrong but not whose.
  std::vector<std::uint64_t> marks;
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
  /// Whether rounds that need no outbox skip it.
  bool hands_over;

  std::array<Tally, 3> tallies;
  QueueBank queues;
  /// A row of the hosted inputs for each iteration.
  HugeVector<protocol::Knowledge> knowledge;
  HugeVector<protocol::MetInputs> met;
  std::vector<protocol::TreeNode::Parts> tree_parts;
  HugeVector<protocol::InputPort> inputs;
  HugeVector<protocol::OutputPort> outputs;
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
