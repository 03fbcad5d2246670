// The queue that an input proposes, if not that of its arrival.
#include "schedulers/serena/ports/context.hpp"

namespace serenade::serena {

// Queue-proportional sampling: the queue of one of the input's cells, drawn at random.
Proposal qps_starter(const Context& context, Port input, OwnQueues queues) {
  const Length cells = queues.backlog();
  if (cells == 0) {
    return {};
  }
  const Port output =
      queues.output_of_cell(static_cast<Length>(below(context.samples[input], cells)));
  return {output, queues.length(output)};
}

}  // namespace serenade::serena
