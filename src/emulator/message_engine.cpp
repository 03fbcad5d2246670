#include "emulator/message_engine.hpp"

#include <algorithm>
#include <utility>

#include "core/interrupts.hpp"

namespace serenade::emulator {

using fabric::PacketKind;

MessageEngine::MessageEngine(const Config& config, fabric::Host& host)
    : host_(host),
      placement_(host.placement()),
      ports_(config.settings.ports),
      watch_(host, config.stall_seconds),
      reader_(placement_, ports_, config.scheduler->has_discovery()),
      replies_(placement_.ranks()),
      oldest_(placement_.ranks()) {
  for (int rank = 0; rank < placement_.ranks(); ++rank) {
    if (placement_.hosts_any(rank)) {
      hosting_ranks_.push_back(rank);
    }
  }
  ranks_without_reply_ = hosting_ranks_.size();
}

void MessageEngine::restore(const SwitchState& state) {
  for (const int rank : hosting_ranks_) {
    ByteWriter out = fabric::start_packet(packet_, {.kind = PacketKind::kImport});
    if (rank == placement_.controller_rank()) {
      out.put_array(state.matching);
    }
    state.write(out, placement_.hosted(rank, fabric::kInput),
                placement_.hosted(rank, fabric::kOutput));
    host_.send(rank, packet_);
  }
}

void MessageEngine::submit(const Batch& batch) {
  unsent_.resize(batch.arrivals.slots());
  for (std::size_t index = 0; index < unsent_.size(); ++index) {
    unsent_[index] = batch.arrivals[index];
  }
  // Ranks host rising ranges of inputs, so each takes the next of a slot's arrivals.
  for (const int rank : hosting_ranks_) {
    const Port end = placement_.hosted(rank, fabric::kInput).end;
    ByteWriter out = fabric::start_packet(packet_, {.kind = PacketKind::kOrder});
    out.put(fabric::Order{batch.first, static_cast<std::uint32_t>(unsent_.size()),
                          batch.is_traced ? 1U : 0U, batch.fault});
    for (std::span<const Arrival>& cells : unsent_) {
      const std::size_t count =
          end == ports_ ? cells.size()
                        : std::partition_point(cells.begin(), cells.end(), [end](Arrival cell) {
                            return cell.input < end;
                          }) - cells.begin();
      out.put(static_cast<std::uint32_t>(count));
      out.put_raw(std::as_bytes(cells.first(count)));
      cells = cells.subspan(count);
    }
    host_.send(rank, packet_);
  }
}

void MessageEngine::await() {
  await_replies();
  reader_.begin(oldest_);
}

void MessageEngine::retire(stats::ProtocolCost* cost, std::vector<fabric::TracedMessage>& trace) {
  reader_.finish(cost, trace);
  drop_replies();
}

SwitchState MessageEngine::state() {
  for (const int rank : hosting_ranks_) {
    fabric::start_packet(packet_, {.kind = PacketKind::kExport});
    host_.send(rank, packet_);
  }
  await_replies();
  SwitchState state(ports_);
  for (const int rank : hosting_ranks_) {
    ByteReader in(fabric::payload_of(oldest_[rank]));
    state.read(in, placement_.hosted(rank, fabric::kInput),
               placement_.hosted(rank, fabric::kOutput));
  }
  drop_replies();
  return state;
}

void MessageEngine::await_replies() {
  watch_.saw_progress();
  while (ranks_without_reply_ != 0) {
    throw_if_terminated();
    if (std::optional<fabric::Host::Letter> letter = host_.take_letter()) {
      sort_letter(std::move(*letter));
    } else if (!host_.turn()) {
      watch_.idle();
    }
  }
  for (const int rank : hosting_ranks_) {
    oldest_[rank] = replies_[rank].front();
  }
}

void MessageEngine::sort_letter(fabric::Host::Letter letter) {
  const PacketKind kind = fabric::header_of(letter.packet).kind;
  if (kind == PacketKind::kFailure) {
    ByteReader in(fabric::payload_of(letter.packet));
    const auto code = in.get<ExitCode>();
    throw Error(code, in.get_text());
  }
  if (kind == PacketKind::kStatus) {
    watch_.hear(letter.source, fabric::payload_of(letter.packet));
    return;
  }
  watch_.saw_progress();
  ranks_without_reply_ -= replies_[letter.source].empty() ? 1 : 0;
  replies_[letter.source].push_back(std::move(letter.packet));
}

void MessageEngine::drop_replies() {
  for (const int rank : hosting_ranks_) {
    host_.recycle(std::move(replies_[rank].front()));
    replies_[rank].pop_front();
    ranks_without_reply_ += replies_[rank].empty() ? 1 : 0;
  }
}

}  // namespace serenade::emulator
