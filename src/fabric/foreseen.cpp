#include "fabric/foreseen.hpp"

#include "core/errors.hpp"

namespace serenade::fabric {

void reject_imbalance(const Site& site, const Step& step) {
  throw mismatch_error("slot {}, {}: a port got more or fewer messages than it expects",
                       site.context.slot, step.name());
}

void reject_surplus(const Site& site, const Step& step, Address port) {
  throw mismatch_error("slot {}, {}: {} got 1 message more than it expects", site.context.slot,
                       step.name(), name_of(port));
}

std::string describe_shortfall(const Site& site) {
  std::string first;
  std::size_t waiting = 0;
  for (const Role role : {kInput, kOutput, kController}) {
    const Tally& tally = site.tallies[role];
    for (Port place = 0; place < tally.range.size(); ++place) {
      if (const std::int32_t due = tally.due[place]; due > 0 && waiting++ == 0) {
        first = fmt::format("{} waits for {} message{}", name_of({role, tally.range.first + place}),
                            due, due == 1 ? "" : "s");
      }
    }
  }
  return waiting > 1 ? fmt::format("{} ({} ports wait here)", first, waiting) : first;
}

}  // namespace serenade::fabric
