// What a recorded trace states in its "# serenade-trace" comments.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/types.hpp"

namespace serenade::traffic {

struct Directives {
  bool recorded = false;  // a version is stated, so a footer is due
  std::optional<Port> ports;
  std::optional<Slot> slots;
  std::uint64_t ports_line = 0;
  std::uint64_t slots_line = 0;

  /// Ignores any other comment.
  void read(const std::string& file, std::string_view comment, std::uint64_t line);
};

}  // namespace serenade::traffic
