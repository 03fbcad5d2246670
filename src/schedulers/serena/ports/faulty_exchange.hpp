// Iteration 0 of discovery, on a wire that carries out `--inject-fault`.
#pragma once

#include <algorithm>

#include "fabric/rounds/exchange.hpp"
#include "schedulers/serena/ports/hosted_ports.hpp"

namespace serenade::serena {

class FaultyExchange final : public fabric::Exchange<FirstIteration, HostedPorts> {
 public:
  using Fault = fabric::Fault;
  using Exchange::Exchange;

  void begin() override {
    if (wires_.fault.kind == Fault::Kind::kNone) [[likely]] {
      Exchange::begin();
      return;
    }
    const std::span<Message> messages = spoil(fill_outbox(), wires_.fault);
    if (!is_frozen_) {
      send(messages);
    }
  }

  bool try_finish() override { return !is_frozen_ && Exchange::try_finish(); }

  [[nodiscard]] std::string waiting_for() const override {
    return is_frozen_ ? fmt::format("its message to input {} is held back (injected stall)",
                                    wires_.fault.input)
                      : Exchange::waiting_for();
  }

 private:
  std::span<Message> spoil(std::span<Message> messages, const Fault& fault) {
    const auto victim = std::find_if(messages.begin(), messages.end(), [&](const Message& message) {
      return message.to == fault.input && message.side == fault.which;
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
          victim->names = {(victim->far() + 1) % wires_.settings.ports, victim->leader()};
        }
        return messages;
    }
  }

  bool is_frozen_ = false;
};

}  // namespace serenade::serena
