#include "schedulers/serena/ports/appendices/merges.hpp"

#include <functional>
#include <utility>

#include "fabric/rounds/exchange.hpp"
#include "schedulers/serena/appendices/options.hpp"
#include "schedulers/serena/ports/appendices/minima.hpp"
#include "schedulers/serena/ports/appendices/neighbours.hpp"
#include "schedulers/serena/ports/steps.hpp"

namespace serenade::serena {
namespace {

/// What a slot's steps leave for MIX, after the red matching and the cells.
constexpr unsigned kMostMixRounds = 65'000;
/// N times M. With the copies that a round makes, mix-min then needs about 1 GB in one process.
constexpr unsigned kMostSamplesInAll = 1U << 24;

/// Work that each input does by itself, between two rounds.
class OwnWork final : public fabric::Step {
 public:
  using Work = std::function<void(const Context& context, const InputPort& self)>;

  OwnWork(const fabric::StepPlace& place, HostedPorts& ports, Work work)
      : Step(place), ports_(ports), work_(std::move(work)) {}

  [[nodiscard]] unsigned rounds() const override { return 0; }
  [[nodiscard]] std::string name() const override { return "merge"; }

  void begin() override {
    for (Port place = 0; place < ports_.inputs.range.size(); ++place) {
      work_(ports_.context, ports_.inputs[place]);
    }
  }
  void accept(fabric::Header /*header*/, ByteView /*payload*/) override {
    throw mismatch_error("{}: a message came between two rounds", where(wires_.slot));
  }
  bool try_finish() override { return true; }
  [[nodiscard]] std::string waiting_for() const override { return "nothing"; }

 private:
  HostedPorts& ports_;
  Work work_;
};

/// MIX takes only its neighbours and its gain from discovery, and has no early halt.
void leave_discovery(fabric::Program& program, HostedPorts& ports) {
  program.add<OwnWork>(0, ports, [](const Context& /*context*/, const InputPort& self) {
    self.iterations = 1;
    self.has_halted = 0;
  });
}

template <typename R>
void add_rounds(fabric::Program& program, HostedPorts& ports, unsigned count) {
  program.add<OwnWork>(0, ports, R::start);
  for (unsigned round = 0; round < count; ++round) {
    program.add<fabric::Exchange<R, HostedPorts>>(round, ports);
  }
}

/// In this many rounds, news from both sides has reached every input of the longest cycle.
unsigned spreading_rounds(const HostedPorts& ports) {
  return ports.context.ports / 2;
}

/// Each input that has not halted draws samples, runs `rounds` of them and then decides.
template <typename Round>
void add_minima(fabric::Program& program, HostedPorts& ports, unsigned first, unsigned rounds) {
  const unsigned samples = sample_count(program.wires.settings);
  if (const unsigned most = kMostSamplesInAll / ports.context.ports; samples > most) {
    throw usage_error(
        "--samples must be from 1 to {} with {} ports, not {}, for the messages to fit in memory; "
        "--engine direct takes more",
        most, ports.context.ports, samples);
  }
  const auto minima = std::make_shared<Minima>(program.wires.hosted(fabric::kInput), samples);
  program.add<OwnWork>(0, ports, [minima](const Context& context, const InputPort& self) {
    if (self.has_halted == 0) {
      minima->draw(context, self);
    }
  });
  for (unsigned round = first; round < first + rounds; ++round) {
    program.add<Round>(round, ports, minima);
  }
  program.add<OwnWork>(0, ports, [minima](const Context& /*context*/, const InputPort& self) {
    if (self.has_halted == 0) {
      minima->decide(self);
    }
  });
}

}  // namespace

void add_walk(fabric::Program& program, HostedPorts& ports) {
  if (ports.context.ports > kMostMixRounds) {
    throw usage_error(
        "--ports must be from 2 to {} for mix-walk, not {}, for its rounds to fit in a slot; "
        "--engine direct takes more",
        kMostMixRounds, ports.context.ports);
  }
  leave_discovery(program, ports);
  add_rounds<Walk>(program, ports, ports.context.ports);
}

void add_average(fabric::Program& program, HostedPorts& ports) {
  const unsigned rounds = gossip_rounds(program.wires.settings);
  if (const unsigned most = kMostMixRounds - spreading_rounds(ports); rounds > most) {
    throw usage_error(
        "--gossip-rounds must be from 1 to {} with {} ports, not {}, for the rounds to fit in a "
        "slot; --engine direct takes more",
        most, ports.context.ports, rounds);
  }
  leave_discovery(program, ports);
  add_rounds<Gossip>(program, ports, rounds);
  add_rounds<Vote>(program, ports, spreading_rounds(ports));
}

void add_neighbours_minima(fabric::Program& program, HostedPorts& ports) {
  leave_discovery(program, ports);
  add_minima<NeighboursMinima>(program, ports, 0, spreading_rounds(ports));
}

void add_discovered_minima(fabric::Program& program, HostedPorts& ports) {
  add_minima<DiscoveredMinima>(program, ports, 1, ports.context.levels);
}

std::unique_ptr<fabric::Ports> add_appendix_steps(fabric::Program& program, AddMerge* add_merge) {
  // None of them elects leaders, as under the conservative rule.
  auto ports = std::make_unique<HostedPorts>(
      program, Variant{.starter = arrival_starter, .rule = conservative_rule}, true);
  add_red_matching(program, *ports);
  add_first_iteration(program, *ports);
  add_merge(program, *ports);
  return ports;
}

}  // namespace serenade::serena
