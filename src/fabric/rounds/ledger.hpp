// Counts messages where they are sent. Every protocol count of the message engine starts here.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "fabric/rounds/traced_message.hpp"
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

/// The weights that fit in C bits, two's complement: those below 2^C once half of that is added.
class WeightRange {
 public:
  explicit WeightRange(unsigned bits)
      : half_(std::uint64_t{1} << (bits - 1)), most_(2 * half_ - 1) {}

  [[nodiscard]] bool overflows(Weight weight) const { return weight + half_ > most_; }

 private:
  std::uint64_t half_;
  std::uint64_t most_;
};

/// Where a kind of message is booked.
struct Account {
  std::size_t phase = 0;
  /// The bits of a message's sender and receiver, without a sender that its content names.
  unsigned frame_bits = 0;
};

struct Ledger {
  Ledger(const Placement& placement, int rank, unsigned bits_of_a_port)
      : tallies{Tally(placement.hosted(rank, kInput)), Tally(placement.hosted(rank, kOutput)),
                Tally(placement.hosted(rank, kController))},
        port_bits(bits_of_a_port) {}

  /// Before the first slot. Several accounts may share a phase.
  Account open_account(std::string_view phase, bool names_sender) {
    const std::size_t index = std::ranges::find(phases, phase) - phases.begin();
    if (index == phases.size()) {
      phases.emplace_back(phase);
      sent.emplace_back();
      originated.emplace_back();
    }
    return {index, names_sender ? port_bits : 2 * port_bits};
  }

  /// Books messages that were just sent, or passed on by an output.
  void book(Account account, unsigned round, stats::PhaseCount messages,
            bool are_passed_on = false) {
    messages.framed_bits = messages.bits + messages.count * account.frame_bits;
    sent[account.phase] += messages;
    originated[account.phase] += are_passed_on ? 0 : static_cast<std::uint32_t>(messages.count);
    rounds_used[round / 64] |= std::uint64_t{messages.count != 0} << (round % 64);
  }

  void count_at(Address port, std::uint32_t messages = 1) {
    Tally& tally = tallies[port.role];
    tally.handled[port.index - tally.range.first] += messages;
  }

  std::array<Tally, kRoles.size()> tallies;
  unsigned port_bits;
  std::vector<std::string> phases;
  /// By phase, since the last batch.
  std::vector<stats::PhaseCount> sent;

  // For the slot under way.
  /// By phase, without those passed on.
  std::vector<std::uint32_t> originated;
  /// A bit per round.
  std::vector<std::uint64_t> rounds_used;
  /// Gets every message sent, if set.
  std::vector<TracedMessage>* trace = nullptr;
  /// Whether the trace has their content in words.
  bool has_words = true;
};

}  // namespace serenade::fabric
