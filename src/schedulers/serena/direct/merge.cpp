#include "schedulers/serena/direct/merge.hpp"

#include "schedulers/serena/direct/closed_form.hpp"

namespace serenade::direct {

Merger::Merger(const Settings& settings, MergeRule* rule, Reach reach)
    : settings_(settings),
      rule_(rule),
      reach_(reach),
      by_length_(cycles_by_length(settings)),
      finder_(settings.ports),
      cycles_(settings.ports) {
  for (Cycle& cycle : by_length_) {
    cycle.iterations = reach == Reach::kEveryCycle ? 1 : cycle.iterations;
  }
}

void Merger::merge(Slot slot, std::span<const Port> red, std::span<const Weight> red_weight,
                   std::span<const Weight> green_weight, std::span<Port> matching,
                   SlotOutcome& outcome) {
  CycleList cycles(cycles_.data());
  const bool is_exact = rule_ == exact_rule;
  for (const auto [leader, length, surplus] :
       finder_.find({red, matching, red_weight, green_weight})) {
    const Colour heavier = heavier_colour(surplus);
    Colour colour = heavier;
    // The exact rule needs no call, and so no branch on the kind of cycle.
    if (is_exact) {
      cycles.add(by_length_[length], leader, colour, heavier);
    } else {
      Cycle shape = by_length_[length];
      if (reach_ == Reach::kEveryCycle || !shape.is_ouroboros) {
        const Verdict verdict = rule_({settings_, slot, leader, length, surplus,
                                       finder_.successors(), red_weight, green_weight});
        colour = verdict.colour;
        shape.search_moves = verdict.is_searched ? shape.search_moves : 0;
      }
      cycles.add(shape, leader, colour, heavier);
    }
    finder_.set_colour(leader, colour);
  }
  finder_.apply_colours(red, matching);
  cycles.report(outcome);
}

}  // namespace serenade::direct
