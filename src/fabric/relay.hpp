// Without a local bypass, a message from input a to input b goes through output a.
#pragma once

#include <utility>

#include "fabric/ledger.hpp"
#include "fabric/step.hpp"

namespace serenade::fabric {

/// Output `via` receives a message and sends it on, in a packet that the caller sends.
template <typename Round>
void pass_on(Site& site, Post& post, Header header, unsigned round, Port via,
             const typename Round::Message& message) {
  Tally& tally = site.tallies[kOutput];
  tally.handled[via - tally.range.first] += 2;
  book_sends<Round>(site, round, {&message, 1});
  const Address to{kInput, static_cast<Port>(message.to)};
  if (site.trace != nullptr) {
    trace_send<Round>(site, round, {kOutput, via}, to, message);
  }
  header.kind = PacketKind::kMessages;
  post.add_item(site.placement.rank_of(to), header, message);
}

/// Input `from` hands a message, sent in `round`, to its own output.
template <typename Round>
void send_through_output(Site& site, Post& post, Header header, unsigned round, Port from,
                         const typename Round::Message& message) {
  if (!site.placement.is_split()) {
    pass_on<Round>(site, post, header, round + 1, from, message);
    return;
  }
  header.kind = PacketKind::kRelay;
  post.add_item(site.placement.rank_of({kOutput, from}), header, message);
  ++post.relays_sent;
}

/// On an output's own rank: passes on what its input sent in `round`, whatever step it is at.
template <typename Round>
void relay_packet(Site& site, Post& post, Header header, unsigned round, unsigned level,
                  ByteView payload) {
  using Message = typename Round::Message;
  const unsigned own_level = std::exchange(site.context.level, level);
  for (std::size_t at = 0; at < payload.size(); at += sizeof(Message)) {
    pass_on<Round>(site, post, header, round + 1, site.outputs.front().id,
                   load<Message>(&payload[at]));
    ++post.relays_passed;
  }
  post.send_open();
  site.context.level = own_level;
}

/// Keeps an output's own rank in a slot until it has passed on all that its input sent it.
class RelayClose final : public Step {
 public:
  using Step::Step;

  [[nodiscard]] unsigned rounds() const override { return 0; }
  [[nodiscard]] std::string name() const override { return "relay"; }

  void begin() override {
    expected_.reset();
    if (site_.hosts(kInput)) {
      post_.send_item(site_.placement.rank_of({kOutput, site_.inputs.front().id}),
                      header(PacketKind::kCount), post_.relays_sent);
    }
  }

  void accept(Header /*header*/, ByteView payload) override {
    expected_ = load<std::uint32_t>(payload.data());
  }

  bool try_finish() override { return !site_.hosts(kOutput) || expected_ == post_.relays_passed; }

  [[nodiscard]] std::string waiting_for() const override {
    return name_of({kOutput, site_.outputs.front().id}) + " waits for its input to end the slot";
  }

 private:
  std::optional<std::uint32_t> expected_;
};

}  // namespace serenade::fabric
