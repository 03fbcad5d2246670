#include "fabric/worker.hpp"

#include <new>

#include "core/errors.hpp"

namespace serenade::fabric {

Worker::Worker(const Settings& settings, const Recipe& recipe, const Placement& placement, int rank,
               Link& link)
    : link_(link), node_(settings, recipe, placement, rank, link) {}

template <typename Action>
void Worker::guarded(Action action) {
  if (failure_) {
    return;
  }
  try {
    action();
    return;
  } catch (const Error& error) {
    failure_ = error;
  } catch (const std::bad_alloc&) {
    failure_ = system_failure("rank {} ran out of memory; lower --max-queued or use more hosts",
                              node_.site().rank);
  }
  ByteWriter out = start_packet(reply_, {.kind = PacketKind::kFailure});
  out.put(failure_->code());
  out.put_text(failure_->what());
  link_.send(kDriverRank, reply_);
}

void Worker::receive(ByteView packet) {
  const PacketKind kind = header_of(packet).kind;
  if (kind == PacketKind::kProbe) {
    send_status();
  } else if (traffic_of(kind) == kDriverTraffic) {
    guarded([&] { obey(kind, packet); });
  } else {
    guarded([&] { node_.receive(packet); });
  }
}

void Worker::obey(PacketKind kind, ByteView packet) {
  if (kind == PacketKind::kOrder) {
    orders_.push_back(pool_.copy_of(payload_of(packet)));
    return;
  }
  const Site& site = node_.site();
  const PortRange inputs = site.tallies[kInput].range;
  const PortRange outputs = site.tallies[kOutput].range;
  SwitchState state(site.context.settings.ports);
  if (kind == PacketKind::kImport) {
    ByteReader in(payload_of(packet));
    if (site.hosts(kController)) {
      in.get_array(state.matching);
    }
    state.read(in, inputs, outputs);
    node_.restore(state);
  } else {
    node_.save(state);
    Bytes saved;
    ByteWriter out = start_packet(saved, {.kind = PacketKind::kState});
    state.write(out, inputs, outputs);
    link_.send(kDriverRank, saved);
  }
}

bool Worker::advance() {
  if (orders_.empty() || failure_) {
    return false;
  }
  const std::uint64_t before = node_.progress();
  const bool was_in_slot = is_in_slot_;
  guarded([this] {
    if (!is_in_slot_) {
      begin_slot();
    }
    if (node_.advance()) {
      end_slot();
    }
  });
  return !was_in_slot || failure_ || node_.progress() != before;
}

void Worker::begin_batch() {
  arrivals_ = ByteReader(orders_.front());
  order_ = arrivals_.get<Order>();
  trace_.clear();
  node_.site().trace = order_.is_traced != 0 ? &trace_ : nullptr;
  result_.begin(node_.site(), order_.slots);
}

void Worker::begin_slot() {
  if (slots_done_ == 0) {
    begin_batch();
  }
  node_.site().fault = slots_done_ == 0 ? order_.fault : Fault{};
  const auto count = arrivals_.get<std::uint32_t>();
  const ByteView cells = arrivals_.get_raw(count * sizeof(Arrival));
  is_in_slot_ = true;
  node_.begin_slot(order_.first + slots_done_,
                   {reinterpret_cast<const Arrival*>(cells.data()), count});
}

void Worker::end_slot() {
  is_in_slot_ = false;
  result_.add_slot(node_.site());
  if (++slots_done_ == order_.slots) {
    slots_done_ = 0;
    pool_.give_back(std::move(orders_.front()));
    orders_.pop_front();
    link_.send(kDriverRank, result_.finish(node_.site(), trace_));
  }
}

std::string Worker::waiting_for() const {
  return is_in_slot_ && !failure_ ? node_.waiting_for() : std::string();
}

std::optional<std::string> Worker::leftover() const {
  return failure_ ? std::optional<std::string>(failure_->what()) : node_.leftover();
}

void Worker::send_status() {
  ByteWriter out = start_packet(reply_, {.kind = PacketKind::kStatus});
  out.put(Status{node_.progress(), node_.site().context.slot, node_.step()});
  out.put_text(waiting_for());
  link_.send(kDriverRank, reply_);
}

}  // namespace serenade::fabric
