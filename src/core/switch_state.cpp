#include "core/switch_state.hpp"

#include <numeric>

namespace serenade {

SwitchState::SwitchState(Port ports)
    : matching(ports), queues(ports), input_memory(ports), output_memory(ports) {
  std::iota(matching.begin(), matching.end(), 0);
}

void SwitchState::write(ByteWriter& out, PortRange inputs, PortRange outputs) const {
  for (Port input = inputs.first; input < inputs.end; ++input) {
    out.put(matching[input]);
    out.put(input_memory[input]);
    out.put_array(queues[input]);
  }
  for (Port output = outputs.first; output < outputs.end; ++output) {
    out.put(output_memory[output]);
  }
}

void SwitchState::read(ByteReader& in, PortRange inputs, PortRange outputs) {
  for (Port input = inputs.first; input < inputs.end; ++input) {
    matching[input] = in.get<Port>();
    ByteReader::require(matching[input] < matching.size() || matching[input] == kNoPort);
    input_memory[input] = in.get<Weight>();
    in.get_array(queues[input]);
  }
  for (Port output = outputs.first; output < outputs.end; ++output) {
    output_memory[output] = in.get<Weight>();
  }
}

}  // namespace serenade
