// The schedulers by name, each with its parts in both engines.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "direct/engine.hpp"
#include "direct/serena.hpp"
#include "fabric/program.hpp"

namespace serenade::emulator {

struct Scheduler {
  struct Starter {
    protocol::Starter* messages = nullptr;
    direct::Starter* direct = nullptr;
    /// Whether it draws queues in proportion to their length.
    bool is_sampled = false;
  };
  struct Rule {
    protocol::MergeRule* messages = nullptr;
    direct::MergeRule* direct = nullptr;
  };

  std::string_view name;
  /// Its steps in the message engine, if it runs there.
  fabric::Family* family;
  Starter starter;
  Rule rule;
  /// For the direct engine, if it is no relative of SERENA.
  std::unique_ptr<direct::Scheduler> (*make_direct)(const Settings& settings) = nullptr;
  Port max_ports = kMaxPorts;

  [[nodiscard]] bool has_discovery() const { return rule.messages != nullptr; }
  [[nodiscard]] fabric::Recipe recipe() const {
    return {family, starter.messages, rule.messages, starter.is_sampled};
  }
  [[nodiscard]] direct::Engine direct_engine(const Settings& settings,
                                             const SwitchState& state) const;
};

std::span<const Scheduler> schedulers();
std::vector<std::string> scheduler_names();

/// Throws a usage Error for an unknown name.
const Scheduler& scheduler_named(std::string_view name);

}  // namespace serenade::emulator
