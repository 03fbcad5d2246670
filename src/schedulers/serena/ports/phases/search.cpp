#include "schedulers/serena/ports/phases/search.hpp"

#include "schedulers/serena/ports/phases/discovery.hpp"

namespace serenade::serena {

Search::Turn Search::start(const Context& context, const InputPort& self) {
  return receive(self, {self.known()[kUp].weight, context.levels, shorten(self.id), 0});
}

Search::Turn Search::receive(const InputPort& self, const Message& message) {
  if (self.is_leader()) {
    return {.verdict = colour_of_laps(message.weight)};
  }
  const Port leader = self.known()[kUp].leader();
  for (unsigned level = message.level; level-- > 0;) {
    const KnowledgeSet right_half = self.log[level][kUp];
    if (right_half.far() == leader || right_half.leader() != leader) {
      ++self.search_moves;
      return {.move =
                  Message{message.weight - right_half.weight, level, shorten(right_half.far()), 0}};
    }
  }
  return {};
}

}  // namespace serenade::serena
