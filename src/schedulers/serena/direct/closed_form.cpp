#include "schedulers/serena/direct/closed_form.hpp"

#include <bit>

namespace serenade::direct {

std::optional<unsigned> halting_iterations(Port length, unsigned last) {
  // Write the length as 2^s m, with m odd. It divides 2^a +- 2^b = 2^b (2^(a-b) +- 1), b < a, first
  // for b = s and the least d = a - b with 2^d = +-1 modulo m.
  const auto twos = static_cast<unsigned>(std::countr_zero(length));
  const Port odd = length >> twos;
  // For m = 1, the walks of 2^(s-1) hops up and down meet half way round.
  unsigned iteration = twos == 0 ? 0 : twos - 1;
  if (odd > 1) {
    iteration = twos + 1;
    for (Port power = 2; power != 1 && power != odd - 1 && iteration <= last; ++iteration) {
      power = power * 2 % odd;
    }
  }
  return iteration <= last ? std::optional(iteration + 1) : std::nullopt;
}

unsigned search_moves(Port length, unsigned levels) {
  return static_cast<unsigned>(std::popcount((1U << levels) % length));
}

std::vector<Cycle> cycles_by_length(const Settings& settings) {
  const unsigned levels = settings.levels();
  std::vector<Cycle> cycles(settings.ports + 1);
  for (Port length = 1; length <= settings.ports; ++length) {
    const std::optional<unsigned> halting = halting_iterations(length, levels);
    cycles[length] = {
        .length = length,
        .iterations = static_cast<std::uint8_t>(halting.value_or(levels + 1)),
        .search_moves = static_cast<std::uint8_t>(halting ? 0 : search_moves(length, levels)),
        .is_ouroboros = halting.has_value()};
  }
  return cycles;
}

}  // namespace serenade::direct
