// Iteration 0 of discovery, on a wire that carries out `--inject-fault`.
#pragma once

#include <algorithm>

#include "fabric/exchange.hpp"
#include "protocol/discovery.hpp"

namespace serenade::fabric {

class FaultyExchange final : public Exchange<protocol::FirstIteration> {
 public:
  using Exchange::Exchange;

  void begin() override {
    if (site_.fault.kind == Fault::Kind::kNone) [[likely]] {
      Exchange::begin();
      return;
    }
    const std::span<Message> messages = spoil(fill_outbox(), site_.fault);
    if (!is_frozen_) {
      dispatch(messages);
    }
  }

  bool try_finish() override { return !is_frozen_ && Exchange::try_finish(); }

  [[nodiscard]] std::string waiting_for() const override {
    return is_frozen_ ? fmt::format("its message to input {} is held back (injected stall)",
                                    site_.fault.input)
                      : Exchange::waiting_for();
  }

 private:
  std::span<Message> spoil(std::span<Message> messages, const Fault& fault) {
    const auto victim = std::find_if(messages.begin(), messages.end(), [&](const Message& message) {
      return message.to == fault.input && message.side == fault.side;
    });
    if (victim == messages.end()) {
      return messages;  // Another rank sends it.
    }
    switch (fault.kind) {
      case Fault::Kind::kDrop:
        *victim = messages.back();
        return messages.first(messages.size() - 1);
      case Fault::Kind::kDuplicate:
        messages = {messages.data(), messages.size() + 1};
        messages.back() = *victim;
        return messages;
      case Fault::Kind::kStall:
        is_frozen_ = true;
        return messages;
      default:
        victim->weight += fault.change;
        if (fault.change == 0) {
          victim->far = shorten((victim->far + 1U) % site_.context.settings.ports);
        }
        return messages;
    }
  }

  bool is_frozen_ = false;
};

}  // namespace serenade::fabric
