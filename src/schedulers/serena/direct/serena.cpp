#include "schedulers/serena/direct/serena.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "core/tuning/lanes.hpp"
#include "core/tuning/vectorize.hpp"
#include "schedulers/serena/direct/registers/in_registers.hpp"
#include "scheduling/edge_order.hpp"

namespace serenade::direct {
namespace {

/// Looks the lengths up in a table of them all.
void weigh_both(const Length* __restrict row, const Port* __restrict red,
                const Port* __restrict green, std::size_t ports, Weight* __restrict red_weight,
                Weight* __restrict green_weight) {
#pragma GCC unroll 8
  for (std::size_t input = 0; input < ports; ++input, row = opaque(row + ports)) {
    red_weight[input] = row[red[input]];
    green_weight[input] = row[green[input]];
  }
}

void keep_matched(const Port* __restrict matching, const Port* __restrict red,
                  const Weight* __restrict red_weight, const Weight* __restrict green_weight,
                  std::size_t ports, Length* __restrict length) {
  for (std::size_t input = 0; input < ports; ++input) {
    const Length is_red = matching[input] == red[input] ? ~0U : 0U;
    const auto green = static_cast<Length>(green_weight[input]);
    length[input] = green ^ ((green ^ static_cast<Length>(red_weight[input])) & is_red);
  }
}

class Serena final : public Scheduler {
 public:
  Serena(const Settings& settings, Starter* starter, MergeRule* rule, Reach reach, Vectors vectors)
      : ports_(settings.ports),
        starter_(starter),
        is_central_(rule == nullptr),
        merger_(settings, is_central_ ? exact_rule : rule, reach),
        proposals_(ports_),
        lengths_(ports_ + kLanes),
        longest_(ports_),
        winners_(ports_),
        red_(ports_ + 1),
        free_outputs_(ports_ + kLanes),
        red_weight_(ports_),
        green_weight_(ports_) {
    if ((is_central_ || rule == exact_rule) && InRegisters::can_run(ports_, vectors)) {
      in_registers_.emplace(settings);
    }
  }

  void match(Switch& crossbar, SlotOutcome& outcome) override {
    const Proposals bids = starter_(crossbar, proposals_.data(), lengths_.data());
    if (in_registers_ && crossbar.queues.queued() <= InRegisters::kMostQueued) {
      in_registers_->decide(crossbar, bids, outcome);
    } else {
      vectorized([&] { decide(crossbar, bids, outcome); });
    }
    if (is_central_) {
      outcome = {};
    }
  }

 private:
  void decide(Switch& crossbar, const Proposals& bids, SlotOutcome& outcome) {
    prune(crossbar, bids);
    const std::span<const Port> red = populate();
    weigh(crossbar, red);
    merger_.merge(crossbar.slot, red, red_weight_, green_weight_, crossbar.matching, outcome);
    keep_matched(crossbar.matching.data(), red.data(), red_weight_.data(), green_weight_.data(),
                 ports_, crossbar.matched_lengths.data());
  }

  void weigh(Switch& crossbar, std::span<const Port> red) {
    if (!crossbar.queues.is_mapped()) {
      weigh_both(crossbar.queues.table().data(), red.data(), crossbar.matching.data(), ports_,
                 red_weight_.data(), green_weight_.data());
      return;
    }
    crossbar.queues.lengths_of(red, lengths_.data());
    crossbar.weigh_previous_matching();
    std::copy_n(lengths_.begin(), ports_, red_weight_.begin());
    std::ranges::copy(crossbar.matched_lengths, green_weight_.begin());
  }

  void prune(const Switch& crossbar, Proposals bids) {
    const EdgeOrder order(crossbar.settings, crossbar.slot);
    std::ranges::fill(longest_, 0);
    std::ranges::fill(winners_, Port{ports_});
    Length* const longest = longest_.data();
    Port* const winners = winners_.data();
    const Length* length = bids.lengths;
#pragma GCC unroll 2
    for (const Arrival& bid : bids.edges) {
      order.keep_better(longest[bid.output], winners[bid.output], *length++, bid.input, bid.output);
    }
  }

  std::span<const Port> populate() {
    const std::span red(red_.data(), ports_);
    const Port* const winners = winners_.data();
    std::ranges::fill(red, kNoPort);
#pragma GCC unroll 8
    for (std::size_t output = 0; output < red.size(); ++output) {
      red.data()[winners[output]] = static_cast<Port>(output);
    }
    list_indices(longest_, true, free_outputs_.data());
    fill_gaps(red, free_outputs_.data());
    return red;
  }

  Port ports_;
  Starter* starter_;
  bool is_central_;
  Merger merger_;
  std::optional<InRegisters> in_registers_;
  std::vector<Arrival> proposals_;
  /// Of the proposed queues, and then of the red ones.
  std::vector<Length> lengths_;
  // By output. One without a proposal has the winner N, and so writes to a spare place of red_.
  std::vector<Length> longest_;
  std::vector<Port> winners_;
  std::vector<Port> red_;
  std::vector<Port> free_outputs_;
  std::vector<Weight> red_weight_;
  std::vector<Weight> green_weight_;
};

}  // namespace

std::unique_ptr<Scheduler> make_serena(const Settings& settings, Starter* starter, MergeRule* rule,
                                       Reach reach, Vectors vectors) {
  return std::make_unique<Serena>(settings, starter, rule, reach, vectors);
}

}  // namespace serenade::direct
