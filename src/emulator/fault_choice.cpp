#include "emulator/fault_choice.hpp"

#include "protocol/knowledge.hpp"

namespace serenade::emulator {
namespace {

using protocol::Plan;

/// More than any cycle weighs.
constexpr Weight kDecisive = Weight{1} << 40;

/// 2 if one false weight turns the whole cycle, 1 if it turns a part, and 0 if it may do nothing.
int effect_on(const Cycle& cycle, const Plan& plan) {
  if (cycle.length == 1) {
    return 0;
  }
  if (cycle.is_ouroboros) {
    return cycle.length <= 1U << (cycle.iterations - 1) ? 2 : 1;
  }
  return plan.elects_leaders() && !plan.tracks_heavy_edges ? 2 : 0;
}

}  // namespace

fabric::Fault choose_fault(const Config& config, const SwitchState& state,
                           std::span<const Arrival> arrivals) {
  const auto [kind, slot] = *config.fault;
  fabric::Fault fault{.input = config.settings.ports / 2, .kind = kind, .side = protocol::kDown};
  if (kind != fabric::Fault::Kind::kCorrupt) {
    return fault;
  }
  const Plan plan = config.scheduler->rule.messages(config.settings, slot);
  direct::Engine preview = config.scheduler->direct_engine(config.settings, state);
  int best = 0;
  for (const Cycle& cycle : preview.step(slot, arrivals).cycles) {
    if (const int effect = effect_on(cycle, plan); effect > best) {
      best = effect;
      // The search sums walks from upstream; every other decision rests on the walk downstream.
      // From upstream comes a red weight, and from downstream a green one.
      const bool is_searched = !cycle.is_ouroboros && plan.method == Plan::Method::kSearch;
      fault.input = cycle.leader;
      fault.side = is_searched ? protocol::kUp : protocol::kDown;
      fault.change = is_searched == (cycle.colour == Colour::kGreen) ? kDecisive : -kDecisive;
    }
  }
  return fault;
}

}  // namespace serenade::emulator
