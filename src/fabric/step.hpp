// One step of a slot on one rank: send, wait for what the hosted ports expect, conclude.
#pragma once

#include <cstdint>
#include <string>

#include "fabric/post.hpp"
#include "fabric/site.hpp"

namespace serenade::fabric {

/// Where a step stands in its program.
struct StepPlace {
  Site& site;
  Post& post;
  std::uint16_t index;
  /// The number of its first round.
  unsigned round;
  /// Its iteration, or its level of the tree.
  unsigned level;
};

class Step {
 public:
  explicit Step(const StepPlace& place)
      : site_(place.site),
        post_(place.post),
        index_(place.index),
        round_(place.round),
        level_(place.level) {}
  virtual ~Step() = default;

  /// The rounds that it can take.
  [[nodiscard]] virtual unsigned rounds() const = 0;
  /// Its phase and level, for reports.
  [[nodiscard]] virtual std::string name() const = 0;

  virtual void begin() = 0;
  /// Takes one of its packets, between `begin` and a `try_finish` that succeeds.
  virtual void accept(Header header, ByteView payload) = 0;
  /// Throws a mismatch Error if a port got a message that it did not expect.
  virtual bool try_finish() = 0;
  /// Has this rank's output pass on messages of this step, at any time in the slot.
  virtual void relay(Header /*header*/, ByteView /*payload*/) {}

  /// Who is waiting, and for what.
  [[nodiscard]] virtual std::string waiting_for() const = 0;

 protected:
  [[nodiscard]] Header header(PacketKind kind, std::uint8_t hop = 0) const {
    return {static_cast<std::uint32_t>(site_.context.slot), index_, kind, hop};
  }

  Site& site_;
  Post& post_;
  std::uint16_t index_;
  unsigned round_;
  unsigned level_;
};

}  // namespace serenade::fabric
