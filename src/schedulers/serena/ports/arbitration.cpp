#include "schedulers/serena/ports/arbitration.hpp"

#include "core/errors.hpp"

namespace serenade::serena {

using fabric::Address;
using fabric::kController;
using fabric::kInput;
using fabric::load;
using fabric::PacketKind;

Arbitration::Moves::Moves(fabric::Wires& wires, const Context& context)
    : MessageKind(wires.ledger.open_account(Search::kPhase, false), sizeof(Search::Message)),
      context_(context) {}

Address Arbitration::Moves::destination(const std::byte* message) const {
  return {kInput, load<Search::Message>(message).to};
}

stats::PhaseCount Arbitration::Moves::price(const std::byte* message) const {
  const auto move = load<Search::Message>(message);
  return {1, Search::bits(context_, move),
          fabric::WeightRange(context_.weight_bits()).overflows(move.weight) ? 1U : 0U};
}

std::string Arbitration::Moves::describe(const std::byte* message) const {
  return Search::describe(load<Search::Message>(message));
}

Arbitration::Arbitration(const fabric::StepPlace& place, HostedPorts& ports, bool has_search)
    : Step(place),
      ports_(ports),
      context_(ports.context),
      hop_rounds_(wires_.settings.bypass ? 1 : 2),
      // A search moves once for each binary one of 2^L modulo the length, which is below 2^(L-1).
      most_moves_(has_search ? context_.levels - 1 : 0),
      moves_(wires_, context_),
      report_account_(wires_.ledger.open_account(Report::kPhase, true)),
      broadcast_account_(wires_.ledger.open_account(Broadcast::kPhase, false)),
      gathering_(wires_) {}

void Arbitration::begin() {
  if (!context_.plan.elects_leaders()) {
    return;
  }
  gathering_.begin(header(PacketKind::kToController));
  reports_.clear();
  start_cycles();
  send_turns();
}

void Arbitration::start_cycles() {
  const Plan plan = context_.plan;
  const InputColumns inputs = ports_.inputs;
  std::size_t leaders = 0;
  for (const Port place : ports_.discovering()) {
    const bool is_leader = inputs[place].is_leader();
    leaders += is_leader ? 1 : 0;
    if (plan.method == Plan::Method::kSearch ? Search::starts_at(inputs[place]) : is_leader)
        [[unlikely]] {
      const InputPort self = ports_.inputs[place];
      follow(self,
             plan.method == Plan::Method::kSearch ? Search::start(context_, self)
                                                  : Search::Turn{.verdict = plan.decide(self)},
             0);
    }
  }
  leaders_ = leaders;
}

void Arbitration::continue_searches(std::uint8_t hop, ByteView payload) {
  for (std::size_t at = 0; at < payload.size(); at += sizeof(Search::Message)) {
    visit(load<Search::Message>(&payload[at]), hop);
  }
  send_turns();
}

void Arbitration::visit(const Search::Message& move, std::uint8_t hop) {
  const InputPort self = ports_.inputs[move.to - wires_.hosted(kInput).first];
  wires_.ledger.count_at({kInput, self.id});
  follow(self, Search::receive(self, move), hop + 1);
}

void Arbitration::follow(const InputPort& self, const Search::Turn& turn, std::uint8_t hop) {
  if (turn.verdict) {
    report(self, *turn.verdict);
    return;
  }
  if (!turn.move) {
    throw mismatch_error("slot {}, search: input {} finds no repetition of its leader", wires_.slot,
                         self.id);
  }
  const ByteView message = std::as_bytes(std::span(&*turn.move, 1));
  const fabric::Passage passage{moves_, search_round(hop), level_, message.data()};
  const bool is_relayed = !wires_.settings.bypass;
  const Address to =
      is_relayed ? Address{fabric::kOutput, self.id} : Address{kInput, turn.move->to};
  wires_.ledger.count_at({kInput, self.id});
  wires_.ledger.book(moves_.account, passage.round, moves_.price(message.data()));
  trace_send(wires_, passage, {kInput, self.id}, to);
  if (is_relayed) {
    send_through_output(wires_, header(PacketKind::kMessages, hop), passage, self.id);
  } else if (wires_.hands_over) {
    visit(*turn.move, hop);
  } else {
    wires_.mailbox.add(wires_.placement.rank_of(to), header(PacketKind::kMessages, hop), message);
  }
}

void Arbitration::report(const InputPort& leader, Colour colour) {
  if (!gathering_.owes_contribution()) {
    throw mismatch_error("slot {}, report: input {} reports after every leader on its rank has",
                         wires_.slot, leader.id);
  }
  const Report::Message& message = reports_.emplace_back(Report::of(leader, colour));
  const unsigned bits = Report::bits(context_, message);
  fabric::Ledger& ledger = wires_.ledger;
  ledger.count_at({kInput, leader.id});
  ledger.book(report_account_, report_round(), {1, bits});
  if (ledger.trace != nullptr) {
    ledger.trace->push_back({wires_.slot,
                             report_round(),
                             Report::kPhase,
                             level_,
                             {kInput, leader.id},
                             {kController},
                             bits,
                             ledger.has_words ? Report::describe(message) : "",
                             bits + report_account_.frame_bits});
  }
}

void Arbitration::send_turns() {
  wires_.mailbox.send_open();
  if (gathering_.owes_contribution() && reports_.size() >= leaders_) {
    gathering_.contribute(std::as_bytes(std::span(reports_)));
  }
  broadcast_if_due();
}

void Arbitration::accept(fabric::Header header, ByteView payload) {
  if (header.kind == PacketKind::kMessages) {
    continue_searches(header.hop, payload);
  } else if (const std::optional<ByteView> answer = gathering_.accept(header, payload)) {
    apply_broadcast(*answer);
  } else {
    broadcast_if_due();
  }
}

void Arbitration::broadcast_if_due() {
  if (!gathering_.is_answer_due()) {
    return;
  }
  Controller& controller = ports_.controllers.front();
  fabric::Ledger& ledger = wires_.ledger;
  const ByteView reports = gathering_.gathered();
  controller.decisions.clear();
  for (std::size_t at = 0; at < reports.size(); at += sizeof(Report::Message)) {
    Report::receive(controller, load<Report::Message>(&reports[at]));
    ledger.count_at({kController});
  }
  const Broadcast::Message decisions = Broadcast::compose(controller);
  gathering_.answer(std::as_bytes(decisions));
  // The tree makes the copies, and the send is booked once for each input that it is for.
  const Port inputs = decisions.empty() ? 0 : context_.ports;
  const unsigned bits = Broadcast::bits(context_, decisions);
  ledger.count_at({kController}, inputs);
  ledger.book(broadcast_account_, broadcast_round(), {inputs, std::uint64_t{inputs} * bits});
  for (Port input = 0; ledger.trace != nullptr && input < inputs; ++input) {
    ledger.trace->push_back({wires_.slot,
                             broadcast_round(),
                             Broadcast::kPhase,
                             level_,
                             {kController},
                             {kInput, input},
                             bits,
                             ledger.has_words ? Broadcast::describe(decisions) : "",
                             bits + broadcast_account_.frame_bits,
                             input != 0});
  }
  apply_broadcast(std::as_bytes(decisions));
}

void Arbitration::apply_broadcast(ByteView payload) {
  if (payload.empty() && ports_.discovering().empty()) {
    return;
  }
  const Broadcast::Message decisions(reinterpret_cast<const Decision*>(payload.data()),
                                     payload.size() / sizeof(Decision));
  const InputColumns inputs = ports_.inputs;
  for (const Port place : ports_.discovering()) {
    if (!Broadcast::receive(inputs[place], decisions)) [[unlikely]] {
      const InputPort self = ports_.inputs[place];
      throw mismatch_error("slot {}, broadcast: input {} hears nothing from its leader, input {}",
                           wires_.slot, self.id, self.known()[kUp].leader());
    }
  }
  for (std::uint32_t& handled : wires_.ledger.tallies[kInput].handled) {
    ++handled;
  }
}

void Arbitration::relay(fabric::Header header, ByteView payload) {
  relay_packet(wires_, header, moves_, search_round(header.hop), level_, payload);
}

std::string Arbitration::waiting_for() const {
  if (!gathering_.owes_contribution()) {
    return gathering_.waiting_for();
  }
  return fmt::format("it waits for the searches of {} of its leaders", leaders_ - reports_.size());
}

}  // namespace serenade::serena
