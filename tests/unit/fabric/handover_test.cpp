// The short cut within one process counts and checks as the outbox does.
#include <gmock/gmock.h>

#include "fabric/rank/stepper.hpp"
#include "fabric/rounds/exchange.hpp"
#include "fabric/transport/network.hpp"

namespace serenade::fabric {
namespace {

using ::testing::ThrowsMessage;

struct Targets {
  /// By input: the output that it writes to, or kNoPort.
  std::array<Port, 4> of_input;
  unsigned level = 0;
};

struct Listener {
  Port id = 0;
  Port heard = kNoPort;
};

/// Every output expects one message.
struct Ping {
  static constexpr auto kPhase = "ping";
  static constexpr Traits kTraits{.route = {kInputs, kOutputs}, .needs_no_outbox = true};

  struct Message {
    ShortPort to;
    ShortPort from;
  };

  static void send(const Targets& targets, Listener& self, auto& out) {
    if (targets.of_input[self.id] != kNoPort) {
      out.send({shorten(targets.of_input[self.id]), shorten(self.id)});
    }
  }
  static unsigned expects(const Targets& /*targets*/, const Listener& /*self*/) { return 1; }
  static void receive(const Targets& /*targets*/, Listener& self, const Message& message) {
    self.heard = message.from;
  }
  static unsigned bits(const Targets& /*targets*/, const Message& /*message*/) { return 3; }
  static std::string describe(const Message& /*message*/) { return "ping"; }
};

class Listeners final : public PortArrays<Targets, Listener, Listener> {
 public:
  using PortArrays::PortArrays;
  static PortRange hosted(Role /*role*/) { return {0, 4}; }
  static bool may_overflow(const Targets& /*targets*/) { return true; }
  [[nodiscard]] Cells cells() const override { return Cells::kNone; }
  void begin_decision() override {}
  void end_decision(std::span<Port> /*matching*/) override {}
};

/// Returns whom output 0 heard from, and what was booked.
std::pair<Port, stats::PhaseCount> ping(std::array<Port, 4> targets, bool hands_over) {
  const Recipe recipe{[&](Program& program) {
    if (hands_over) {
      allow_handover(program.wires);
    }
    auto ports = std::make_unique<Listeners>(program.wires, Targets{targets});
    program.add<Exchange<Ping, Listeners>>(0, *ports);
    return ports;
  }};
  const Placement placement(4, 1);
  SoloNetwork network;
  Stepper stepper({.ports = 4}, recipe, placement, 0, network);
  stepper.begin_slot(5, {});
  EXPECT_TRUE(stepper.advance());
  return {dynamic_cast<Listeners&>(stepper.ports()).outputs[0].heard,
          stepper.wires().ledger.sent[0]};
}

TEST(Handover, DeliversAndBooksWhatTheOutboxDoes) {
  const std::pair<Port, stats::PhaseCount> expected{2, {4, 4 * 3, 0, 4 * (3 + 2 + 2)}};
  EXPECT_EQ(ping({1, 3, 0, 2}, true), expected);
  EXPECT_EQ(ping({1, 3, 0, 2}, false), expected);
}

TEST(Handover, FindsAMessageThatIsMissingOrGoesToTheWrongPort) {
  const auto imbalance =
      ThrowsMessage<Error>("slot 5, ping: a port got more or fewer messages than it expects");
  EXPECT_THAT([] { ping({1, 3, 0, kNoPort}, true); }, imbalance);
  // The total is right here.
  EXPECT_THAT([] { ping({1, 3, 0, 3}, true); }, imbalance);
  EXPECT_THAT(
      [] {
        ping({1, 3, 0, 3}, false);
      },
      ThrowsMessage<Error>("slot 5, ping: output 3 got 1 message more than it expects"));
}

}  // namespace
}  // namespace serenade::fabric
