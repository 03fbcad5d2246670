// The cycles of sigma, and the merged matching once each has its colour.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/tuning/lanes.hpp"
#include "core/types.hpp"
#include "stats/slot_outcome.hpp"

namespace serenade::direct {

/// The weights are those of each input's own edges.
struct TwoMatchings {
  std::span<const Port> red;
  std::span<const Port> green;
  std::span<const Weight> red_weight;
  std::span<const Weight> green_weight;
};

struct FoundCycle {
  Port leader;
  Port length;
  /// Red minus green over one lap.
  Weight surplus;
};

/// Walks each cycle once. With few ports and with vectors, it labels all the cycles at once
/// instead.
class CycleFinder {
 public:
  explicit CycleFinder(Port ports, Vectors vectors = vectors_in_use);

  /// In order of leader.
  std::span<const FoundCycle> find(const TwoMatchings& edges);
  [[nodiscard]] std::span<const Port> successors() const { return {successor_.data(), ports_}; }

  /// Once for each cycle.
  void set_colour(Port leader, Colour colour) {
    const Port label = label_of_[leader];
    is_red_[label] = static_cast<std::uint8_t>(colour);
    red_labels_ |= std::uint64_t{colour == Colour::kRed} << label % 64;
  }
  /// Turns the green matching into the merged one.
  void apply_colours(std::span<const Port> red, std::span<Port> matching) const;

 private:
  static constexpr Port kRegisterPorts = 64;
  static constexpr Port kWalkedPorts = 16;

  void find_successors(const TwoMatchings& edges);
  // These return the count of cycles.
  std::size_t walk(const TwoMatchings& edges);
  std::size_t label_with_avx2(const TwoMatchings& edges);
  /// Returns how many of the first inputs it has done.
  std::size_t apply_with_avx2(const Port* red, Port* matching) const;

  Port ports_;
  bool has_avx2_;
  std::vector<Port> green_owner_;
  /// Past the ports, each place is its own.
  std::vector<Port> successor_;
  std::vector<Port> second_successor_;
  /// A number for each input's cycle.
  std::vector<Port> label_of_;
  std::array<std::uint8_t, kRegisterPorts> short_leader_of_{};
  std::array<std::uint8_t, kRegisterPorts> short_owner_{};
  /// Red minus green, by input.
  alignas(32) std::array<std::int32_t, kRegisterPorts> gains_{};
  /// By label; and the same as bits, if the labels are few enough.
  std::vector<std::uint8_t> is_red_;
  std::uint64_t red_labels_ = 0;
  bool has_few_labels_ = true;
  std::vector<FoundCycle> cycles_;
};

}  // namespace serenade::direct
