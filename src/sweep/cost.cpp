#include "sweep/cost.hpp"

namespace serenade::sweep {
namespace {

constexpr double kStartCost = 5e5;

double direct_cost_per_port(const emulator::Config& config) {
  const double load = config.traffic.load;
  const double ports = config.settings.ports;
  if (config.scheduler->family == nullptr) {
    return 50 + 4 * ports;
  }
  if (config.scheduler->make_direct != nullptr) {
    return 20 + load * (60 + ports / 2);
  }
  return 10 + load * (config.scheduler->starter.is_sampled ? 60 : 14);
}

double message_cost_per_port(const emulator::Config& config) {
  if (config.scheduler->make_direct != nullptr) {
    return 100 + 6 * config.traffic.load * config.settings.ports;
  }
  return (config.scheduler->has_discovery() ? 33.0 : 20.0) * config.settings.levels();
}

}  // namespace

double estimate_cost(const emulator::Config& config, Slot slots) {
  double per_port = config.uses_messages ? message_cost_per_port(config) : 0;
  if (!config.uses_messages || config.verify) {
    per_port += direct_cost_per_port(config);
  }
  return kStartCost + per_port * config.settings.ports * static_cast<double>(slots);
}

}  // namespace serenade::sweep
