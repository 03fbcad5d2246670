// Queue-proportional sampling: the queue of one of the input's cells, drawn at random.
#include "protocol/ports.hpp"

namespace serenade::protocol {

Proposal qps_starter(const Context& context, const InputPort& self) {
  const Length cells = self.queues.backlog();
  if (cells == 0) {
    return {};
  }
  const Port output =
      self.queues.output_of_cell(static_cast<Length>(below(context.samples[self.id], cells)));
  return {output, self.queues.length(output)};
}

}  // namespace serenade::protocol
