// Gives each message of a packet or an outbox to its port.
#pragma once

#include <cstdint>

#include "fabric/foreseen.hpp"
#include "fabric/round_traits.hpp"

namespace serenade::fabric {

template <typename Round, Role kRole>
class Recipients {
 public:
  Recipients(Site& site, const Step& step)
      : site_(site),
        step_(step),
        machines_(site),
        handled_(site.tallies[kRole].handled.data()),
        due_(site.tallies[kRole].due.data()),
        first_(site.tallies[kRole].range.first) {}

  void receive(const protocol::Context& context, const typename Round::Message& message) const {
    const std::size_t place = message.to - first_;
    if constexpr (!IsForeseen<Round>) {
      ++handled_[place];
    } else if (--due_[place] < 0) [[unlikely]] {
      reject_surplus(site_, step_, {kRole, static_cast<Port>(first_ + place)});
    }
    Round::receive(context, machines_[place], message);
  }

 private:
  const Site& site_;
  const Step& step_;
  Hosted<Round, kRole> machines_;
  std::uint32_t* handled_;
  std::int32_t* due_;
  std::size_t first_;
};

/// Throws a mismatch Error at the first message that its port does not expect.
template <typename Round>
void deliver_to_ports(Site& site, const Step& step, ByteView payload) {
  using Message = typename Round::Message;
  const protocol::Context context = site.context;
  const Recipients<Round, kReceiverOf<Round>> recipients(site, step);
  [[maybe_unused]] const Recipients<Round, kOutput> outputs(site, step);
#pragma GCC unroll 4
  for (const std::byte *at = payload.data(), *end = at + payload.size(); at != end;
       at += sizeof(Message)) {
    // Packets are as aligned as any message, since their header is 8 bytes.
    const Message& message = *reinterpret_cast<const Message*>(at);
    if constexpr (ReachesBothSides<Round>) {
      if (message.to_output != 0) {
        outputs.receive(context, message);
        continue;
      }
    }
    recipients.receive(context, message);
  }
}

}  // namespace serenade::fabric
