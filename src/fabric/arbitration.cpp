#include "fabric/arbitration.hpp"

#include "core/errors.hpp"
#include "fabric/ledger.hpp"
#include "fabric/relay.hpp"

namespace serenade::fabric {

using protocol::Broadcast;
using protocol::InputPort;
using protocol::Plan;
using protocol::Report;
using protocol::Search;

Arbitration::Arbitration(const StepPlace& place)
    : Step(place), hop_rounds_(place.site.context.settings.bypass ? 1 : 2) {}

void Arbitration::begin() {
  site_.context.level = level_;
  const bool has_leaders = site_.context.plan.elects_leaders();
  awaits_broadcast_ = has_leaders && site_.hosts(kInput);
  owes_broadcast_ = has_leaders && site_.hosts(kController);
  if (owes_broadcast_) {
    missing_ranks_ = site_.placement.rank_count(kInput);
    leaders_ = 0;
    site_.controllers.front().decisions.clear();
  }
  if (awaits_broadcast_) {
    start_cycles();
  }
}

void Arbitration::start_cycles() {
  const Plan plan = site_.context.plan;
  std::uint32_t leaders = 0;
  for (const Port place : std::span(site_.discovering.data(), site_.discovering_count)) {
    InputPort& self = site_.inputs[place];
    leaders += self.is_leader() ? 1 : 0;
    if (plan.method == Plan::Method::kSearch) {
      if (Search::starts_at(self)) {
        follow(self, Search::start(site_.context, self), 0);
      }
    } else if (self.is_leader()) {
      report(self, plan.decide(self));
    }
  }
  send_turns();
  post_.send_item(site_.placement.controller_rank(), header(PacketKind::kLeaders), leaders);
}

void Arbitration::continue_searches(std::uint8_t hop, ByteView payload) {
  Tally& tally = site_.tallies[kInput];
  for (std::size_t at = 0; at < payload.size(); at += sizeof(Search::Message)) {
    const auto message = load<Search::Message>(&payload[at]);
    const std::size_t place = message.to - tally.range.first;
    ++tally.handled[place];
    follow(site_.inputs[place], Search::receive(site_.inputs[place], message), hop + 1);
  }
  send_turns();
}

void Arbitration::follow(const InputPort& self, const Search::Turn& turn, std::uint8_t hop) {
  if (turn.verdict) {
    report(self, *turn.verdict);
    return;
  }
  if (!turn.move) {
    throw mismatch_error("slot {}, search: input {} finds no repetition of its leader",
                         site_.context.slot, self.id);
  }
  const Search::Message& message = *turn.move;
  const unsigned round = search_round(hop);
  const bool is_relayed = !site_.context.settings.bypass;
  const Address to = is_relayed ? Address{kOutput, self.id} : Address{kInput, message.to};
  ++site_.tallies[kInput].handled[self.id - site_.tallies[kInput].range.first];
  ++site_.originated[static_cast<std::size_t>(Phase::kSearch)];
  book_sends<Search>(site_, round, {&message, 1});
  if (site_.trace != nullptr) {
    trace_send<Search>(site_, round, {kInput, self.id}, to, message);
  }
  const Header packet = header(PacketKind::kMessages, hop);
  if (is_relayed) {
    send_through_output<Search>(site_, post_, packet, round, self.id, message);
  } else {
    post_.add_item(site_.placement.rank_of(to), packet, message);
  }
}

void Arbitration::report(const InputPort& leader, Colour colour) {
  reports_.push_back(Report::of(leader, colour));
  ++site_.tallies[kInput].handled[leader.id - site_.tallies[kInput].range.first];
  if (site_.trace != nullptr) {
    trace_send<Report>(site_, report_round(), {kInput, leader.id}, {kController}, reports_.back());
  }
}

void Arbitration::send_turns() {
  post_.send_open();
  if (!reports_.empty()) {
    book_sends<Report>(site_, report_round(), reports_);
    post_.add(site_.placement.controller_rank(), header(PacketKind::kReports),
              std::as_bytes(std::span(reports_)));
    post_.send_open();
    reports_.clear();
  }
}

void Arbitration::accept(Header header, ByteView payload) {
  switch (header.kind) {
    case PacketKind::kMessages:
      continue_searches(header.hop, payload);
      break;
    case PacketKind::kReports:
      collect_reports(payload);
      break;
    case PacketKind::kLeaders:
      leaders_ += load<std::uint32_t>(payload.data());
      --missing_ranks_;
      break;
    default:
      apply_broadcast(payload);
  }
  if (owes_broadcast_ && missing_ranks_ == 0 &&
      site_.controllers.front().decisions.size() >= leaders_) {
    broadcast();
  }
}

void Arbitration::collect_reports(ByteView payload) {
  if (!owes_broadcast_) {
    throw mismatch_error("slot {}, report: the controller got a report after its broadcast",
                         site_.context.slot);
  }
  for (std::size_t at = 0; at < payload.size(); at += sizeof(Report::Message)) {
    Report::receive(site_.controllers.front(), load<Report::Message>(&payload[at]));
    ++site_.tallies[kController].handled[0];
  }
}

void Arbitration::broadcast() {
  owes_broadcast_ = false;
  const Broadcast::Message decisions = Broadcast::compose(site_.controllers.front());
  const Header packet =
      header(decisions.empty() ? PacketKind::kNoBroadcast : PacketKind::kBroadcast);
  const Placement& placement = site_.placement;
  const int first = placement.first_rank(kInput);
  for (int rank = first; rank < first + placement.rank_count(kInput); ++rank) {
    // The inputs of one rank get the same message, so their packet holds it once.
    post_.add(rank, packet, std::as_bytes(decisions));
    post_.send_open();
    const PortRange inputs = decisions.empty() ? PortRange{} : placement.hosted(rank, kInput);
    site_.tallies[kController].handled[0] += inputs.size();
    site_.book(
        Phase::kBroadcast, broadcast_round(),
        {inputs.size(), std::uint64_t{inputs.size()} * Broadcast::bits(site_.context, decisions)});
    for (Port input = inputs.first; site_.trace != nullptr && input < inputs.end; ++input) {
      trace_send<Broadcast>(site_, broadcast_round(), {kController}, {kInput, input}, decisions);
    }
  }
}

void Arbitration::apply_broadcast(ByteView payload) {
  awaits_broadcast_ = false;
  if (payload.empty() && site_.discovering_count == 0) {
    return;
  }
  const Broadcast::Message decisions(reinterpret_cast<const protocol::Decision*>(payload.data()),
                                     payload.size() / sizeof(protocol::Decision));
  for (const Port place : std::span(site_.discovering.data(), site_.discovering_count)) {
    InputPort& self = site_.inputs[place];
    if (!Broadcast::receive(self, decisions)) {
      throw mismatch_error("slot {}, broadcast: input {} hears nothing from its leader, input {}",
                           site_.context.slot, self.id, self.known()[protocol::kUp].leader);
    }
  }
  for (std::uint32_t& handled : site_.tallies[kInput].handled) {
    ++handled;
  }
}

bool Arbitration::try_finish() {
  return !awaits_broadcast_ && !owes_broadcast_;
}

void Arbitration::relay(Header header, ByteView payload) {
  relay_packet<Search>(site_, post_, header, search_round(header.hop), level_, payload);
}

std::string Arbitration::waiting_for() const {
  if (!owes_broadcast_) {
    return fmt::format("input {} waits for the broadcast", site_.inputs.front().id);
  }
  if (missing_ranks_ != 0) {
    return fmt::format("the controller waits for {} ranks to end discovery", missing_ranks_);
  }
  return fmt::format("the controller waits for {} leaders to report",
                     leaders_ - site_.controllers.front().decisions.size());
}

}  // namespace serenade::fabric
