// Takes one rank's ports through a slot, as far as the messages so far allow. It never waits: the
// caller feeds it packets, in any order, from MPI or from a test.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "core/arrivals.hpp"
#include "core/switch_state.hpp"
#include "fabric/program.hpp"

namespace serenade::fabric {

class Node {
 public:
  Node(const Settings& settings, const Recipe& recipe, const Placement& placement, int rank,
       Link& link);

  /// Slots are consecutive. `arrivals` are those at this rank's inputs.
  void begin_slot(Slot slot, std::span<const Arrival> arrivals);

  /// Returns whether the slot has ended on this rank.
  bool advance();

  /// Takes a protocol or sync packet. Throws a mismatch Error if its round is over.
  void receive(ByteView packet);

  /// Grows with every step that ends and every packet that comes.
  [[nodiscard]] std::uint64_t progress() const { return progress_; }
  [[nodiscard]] std::size_t step() const { return step_; }
  /// The slot, the phase and the port that wait, during a slot.
  [[nodiscard]] std::string waiting_for() const;
  /// Describes a packet that no round has consumed, if there is one.
  [[nodiscard]] std::optional<std::string> leftover() const;

  /// Between slots. Only the hosted ports' part of the state is used.
  void save(SwitchState& state) const;
  void restore(const SwitchState& state);

  [[nodiscard]] Site& site() { return site_; }
  [[nodiscard]] const Site& site() const { return site_; }

 private:
  [[nodiscard]] std::uint32_t short_slot() const {
    return static_cast<std::uint32_t>(site_.context.slot);
  }
  [[nodiscard]] std::string describe_stray(Header header) const;

  Site site_;
  Post post_;
  Program program_;
  protocol::MergeRule* rule_;
  bool has_started_ = false;
  std::size_t step_ = 0;
  bool is_step_open_ = false;
  std::uint64_t progress_ = 0;
};

}  // namespace serenade::fabric
