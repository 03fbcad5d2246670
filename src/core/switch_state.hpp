// Everything that a switch carries from one slot to the next, in a form that both engines and
// every placement share.
#pragma once

#include <vector>

#include "core/bytes.hpp"
#include "core/types.hpp"

namespace serenade {

struct SwitchState {
  /// The state before slot 0: the identity matching and no cells.
  explicit SwitchState(Port ports = 0);

  /// Writes or reads the part that belongs to some of the inputs and outputs.
  void write(ByteWriter& out, PortRange inputs, PortRange outputs) const;
  void read(ByteReader& in, PortRange inputs, PortRange outputs);

  bool operator==(const SwitchState&) const = default;

  /// The last slot's output of each input, or kNoPort.
  std::vector<Port> matching;
  /// Each input's cells, as QueueBank::save writes them.
  std::vector<Bytes> queues;
  /// One number that a scheduler may keep at each port: a round-robin pointer or a dual price.
  std::vector<Weight> input_memory;
  std::vector<Weight> output_memory;
};

}  // namespace serenade
