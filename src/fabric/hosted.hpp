// A rank's ports of one role, as one round sees them.
#pragma once

#include <utility>

#include "fabric/site.hpp"

namespace serenade::fabric {

/// Indexed by place. It holds copies of the pointers, which a store through a port cannot alias.
template <typename Round, Role kRole>
class Hosted {
 public:
  explicit Hosted(Site& site) : machines_(site.machines<kRole>()) {}

  Machine<kRole>& operator[](std::size_t place) const { return machines_[place]; }

 private:
  Machine<kRole>* machines_;
};

template <typename Round>
  requires(Round::kPhase == Phase::kDiscovery)
class Hosted<Round, kInput> {
 public:
  explicit Hosted(Site& site)
      : first_(site.tallies[kInput].range.first),
        learnt_(site.knowledge.data() + site.context.level * site.inputs.size()),
        known_(site.context.level == 0 ? learnt_ : learnt_ - site.inputs.size()),
        met_(site.met.data()),
        ports_(site.inputs.data()) {}

  protocol::Explorer operator[](std::size_t place) const {
    return {first_ + static_cast<Port>(place), known_[place], learnt_[place], met_[place],
            ports_[place]};
  }

 private:
  Port first_;
  protocol::Knowledge* learnt_;
  const protocol::Knowledge* known_;
  protocol::MetInputs* met_;
  protocol::InputPort* ports_;
};

/// Fetches the queues that an input a little after `place` is about to use.
template <typename Queues>
void prefetch_queues(const Site& site, std::size_t place, Queues queues_of) {
  const std::size_t ahead = place + QueueBank::kLookAhead;
  if (site.queues.is_mapped() && ahead < site.inputs.size()) {
    for (const Port output : queues_of(site.inputs[ahead])) {
      site.queues.prefetch(site.inputs[ahead].id, output);
    }
  }
}

/// What a round's functions get as `self`.
template <typename Round, Role kRole>
using Self = decltype(std::declval<Hosted<Round, kRole>>()[0]);

}  // namespace serenade::fabric
