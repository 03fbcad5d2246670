#include "emulator/schedulers.hpp"

#include <array>

#include "core/errors.hpp"

namespace serenade::emulator {
namespace {

using fabric::central_steps;
using fabric::serenade_steps;
using Rule = Scheduler::Rule;

constexpr Scheduler::Starter kArrival{protocol::arrival_starter, direct::arrival_starter};
constexpr Scheduler::Starter kQps{protocol::qps_starter, direct::qps_starter, true};

constexpr Rule kExact{protocol::exact_rule, direct::exact_rule};
constexpr Rule kOpportunistic{protocol::opportunistic_rule, direct::opportunistic_rule};
constexpr Rule kConservative{protocol::conservative_rule, direct::conservative_rule};
constexpr Rule kStableC{protocol::stable_conservative_rule, direct::stable_conservative_rule};
constexpr Rule kStableO{protocol::stable_opportunistic_rule, direct::stable_opportunistic_rule};

constexpr std::array kSchedulers{
    Scheduler{"serenade", serenade_steps, kArrival, kExact},
    Scheduler{"o-serenade", serenade_steps, kArrival, kOpportunistic},
    Scheduler{"c-serenade", serenade_steps, kArrival, kConservative},
    Scheduler{"sc-serenade", serenade_steps, kArrival, kStableC},
    Scheduler{"so-serenade", serenade_steps, kArrival, kStableO},
    Scheduler{"qps-serenade", serenade_steps, kQps, kExact},
    Scheduler{"qps-o-serenade", serenade_steps, kQps, kOpportunistic},
    Scheduler{"serena", central_steps, kArrival, {}},
    Scheduler{"qps-serena", central_steps, kQps, {}},
    Scheduler{"islip", fabric::islip_steps, {}, {}, direct::make_islip},
    Scheduler{"ilqf", fabric::ilqf_steps, {}, {}, direct::make_ilqf},
    Scheduler{"mwm", nullptr, {}, {}, direct::make_mwm, direct::kMaxMwmPorts},
};

}  // namespace

direct::Engine Scheduler::direct_engine(const Settings& settings, const SwitchState& state) const {
  return {settings,
          make_direct != nullptr ? make_direct(settings)
                                 : direct::make_serena(settings, starter.direct, rule.direct),
          starter.is_sampled, state};
}

std::span<const Scheduler> schedulers() {
  return kSchedulers;
}

std::vector<std::string> scheduler_names() {
  std::vector<std::string> names;
  names.reserve(kSchedulers.size());
  for (const Scheduler& scheduler : kSchedulers) {
    names.emplace_back(scheduler.name);
  }
  return names;
}

const Scheduler& scheduler_named(std::string_view name) {
  for (const Scheduler& scheduler : kSchedulers) {
    if (scheduler.name == name) {
      return scheduler;
    }
  }
  throw usage_error("there is no scheduler '{}'", name);
}

}  // namespace serenade::emulator
