// Queue-proportional sampling: each input proposes the queue of a cell drawn at random.
#include "direct/serena.hpp"

namespace serenade::direct {

std::span<const Proposal> qps_starter(const Switch& crossbar, std::span<Proposal> room) {
  const RandomStream draws(crossbar.settings.seed, Purpose::kSample, crossbar.slot);
  std::size_t count = 0;
  for (Port input = 0; input < crossbar.settings.ports; ++input) {
    if (const Length backlog = crossbar.queues.backlog(input); backlog != 0) {
      const auto cell = static_cast<Length>(below(draws[input], backlog));
      room[count++] = {shorten(input), shorten(crossbar.queues.output_of_cell(input, cell))};
    }
  }
  return room.first(count);
}

}  // namespace serenade::direct
