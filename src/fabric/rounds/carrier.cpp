#include "fabric/rounds/carrier.hpp"

#include <cstring>

#include "core/errors.hpp"
#include "core/tuning/lanes.hpp"

namespace serenade::fabric {

Carrier::Carrier(const StepPlace& place, std::string_view phase, Route route, std::size_t size,
                 std::size_t to_offset)
    : Step(place),
      MessageKind(place.wires.ledger.open_account(phase, route.names_sender), size),
      route_(route),
      to_offset_(to_offset),
      is_relayed_(includes(route.from, kInput) && includes(route.to, kInput) &&
                  !wires_.settings.bypass) {
  if (!route.is_foreseen) {
    census_.emplace(wires_, first_of(route.from), first_of(route.to));
  }
}

std::string Carrier::name() const {
  const std::string& phase = wires_.ledger.phases[account.phase];
  return route_.level_word == nullptr ? phase
                                      : fmt::format("{} {} {}", phase, route_.level_word, level_);
}

void Carrier::dispatch(std::span<std::byte> messages, std::int64_t expected) {
  if (wires_.ledger.trace != nullptr) {
    trace(messages);
  }
  if (is_relayed_) {
    messages = hand_to_outputs(messages);
  }
  if (wires_.placement.ranks() > 1) {
    messages = pack_leaving(messages);
  }
  const bool takes_census = census_ && census_->is_needed();
  if (takes_census) {
    wires_.mailbox.for_each_open([this](int rank, ByteView packet) {
      if (header_of(packet).kind == PacketKind::kMessages) {
        census_->count_sent(rank, payload_of(packet).size() / bytes);
      }
    });
  }
  if (wires_.mailbox.has_open()) {
    wires_.mailbox.send_open();
  }
  if (takes_census) {
    census_->report(header(PacketKind::kCensus));
  }
  outstanding_ = expected - static_cast<std::int64_t>(messages.size() / bytes);
  deliver(messages);
}

void Carrier::trace(ByteView messages) {
  for (std::size_t i = 0; i < messages.size() / bytes; ++i) {
    const Address from = wires_.senders[i];
    const std::byte* const message = &messages[i * bytes];
    trace_send(
        wires_, {*this, round_, level_, message}, from,
        is_relayed_ && from.role == kInput ? Address{kOutput, from.index} : destination(message));
  }
}

// The inputs' messages come first in the outbox.
std::span<std::byte> Carrier::hand_to_outputs(std::span<std::byte> messages) {
  for (std::size_t i = 0; !messages.empty() && wires_.senders[i].role == kInput; ++i) {
    send_through_output(wires_, header(PacketKind::kMessages),
                        {*this, round_, level_, messages.data()}, wires_.senders[i].index);
    if (census_ && wires_.placement.is_split()) {
      census_->count_sent(wires_.placement.rank_of(destination(messages.data())), 1);
    }
    messages = messages.subspan(bytes);
  }
  return messages;
}

std::span<std::byte> Carrier::pack_leaving(std::span<std::byte> messages) {
  // A round that reaches both sides keeps each message on its own, which this rank hosts.
  const PortRange own = wires_.hosted(
      route_.to == kBothSides && !wires_.hosts(kInput) ? kOutput : first_of(route_.to));
  std::byte* const room = wires_.leaving.room_for<std::byte>(messages.size() + kLanes * bytes);
  std::size_t staying = 0;
  if (bytes == 4 || bytes == 8 || bytes == 16) {
    staying = split_records(messages, {bytes, to_offset_}, own, room);
  } else {
    for (std::size_t at = 0; at < messages.size(); at += bytes) {
      const bool stays = own.contains(load<ShortPort>(&messages[at + to_offset_]));
      std::memmove(stays ? &messages[staying] : room + (at - staying), &messages[at], bytes);
      staying += stays ? bytes : 0;
    }
  }
  const ByteView leaving(room, messages.size() - staying);
  if (wires_.placement.ranks() == 2 && !leaving.empty()) {
    wires_.mailbox.add(1 - wires_.rank, header(PacketKind::kMessages), leaving);
  } else {
    for (std::size_t at = 0; at < leaving.size(); at += bytes) {
      wires_.mailbox.add(wires_.placement.rank_of(destination(&leaving[at])),
                         header(PacketKind::kMessages), leaving.subspan(at, bytes));
    }
  }
  return messages.first(staying);
}

void Carrier::accept(Header header, ByteView payload) {
  if (header.kind != PacketKind::kMessages) {
    census_->accept(header, payload);
    return;
  }
  deliver(payload);
  outstanding_ -= static_cast<std::int64_t>(payload.size() / bytes);
  if (census_) {
    census_->count_received(payload.size() / bytes);
  }
}

void Carrier::relay(Header header, ByteView payload) {
  relay_packet(wires_, header, *this, round_, level_, payload);
}

std::optional<Address> Carrier::addressee(Header header, ByteView payload) const {
  const bool has_message = traffic_of(header.kind) == kProtocolTraffic && payload.size() >= bytes;
  return has_message ? std::optional(destination(payload.data())) : std::nullopt;
}

std::string Carrier::waiting_for() const {
  if (census_) {
    return census_->waiting_for();
  }
  std::string first;
  std::size_t waiting = 0;
  for (const Role role : kRoles) {
    const Tally& tally = wires_.ledger.tallies[role];
    for (Port place = 0; place < tally.range.size(); ++place) {
      if (const std::int32_t due = tally.due[place]; due > 0 && waiting++ == 0) {
        first = fmt::format("{} waits for {} message{}", name_of({role, tally.range.first + place}),
                            due, due == 1 ? "" : "s");
      }
    }
  }
  return waiting > 1 ? fmt::format("{} ({} ports wait here)", first, waiting) : first;
}

void Carrier::reject_surplus(Address port) const {
  throw mismatch_error("{}: {} got 1 message more than it expects", where(wires_.slot),
                       name_of(port));
}

void Carrier::reject_imbalance() const {
  throw mismatch_error("{}: a port got more or fewer messages than it expects", where(wires_.slot));
}

}  // namespace serenade::fabric
