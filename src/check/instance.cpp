#include "check/instance.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace serenade::check {

InstanceMaker::InstanceMaker(Port ports, RandomSequence random)
    : ports_(ports), limit_(weight_limit(ports)), random_(random), sigma_(ports), order_(ports) {}

void InstanceMaker::make_permutation(std::uint64_t index, Weights weights, Instance& made) {
  for (Port radix = 1; radix <= ports_; index /= radix++) {
    order_[ports_ - radix] = static_cast<Port>(index % radix);
  }
  std::iota(sigma_.begin(), sigma_.end(), 0);
  for (Port place = 0; place < ports_; ++place) {
    const auto rest = sigma_.begin() + place;
    std::rotate(rest, rest + order_[place], rest + order_[place] + 1);
  }
  realise_sigma(weights, made);
}

void InstanceMaker::make_with_cycle(Port length, Weights weights, Instance& made) {
  std::iota(order_.begin(), order_.end(), 0);
  // Cycles in index order, and many cycles of one length, are too rare to leave to chance.
  if (random_.next_below(8) != 0) {
    shuffle(order_);
  }
  const bool repeats_length = random_.next_below(4) == 0;
  for (Port first = 0; first < ports_;) {
    if (first != 0 && (!repeats_length || length > ports_ - first)) {
      length = 1 + static_cast<Port>(random_.next_below(ports_ - first));
    }
    const Port last = first + length - 1;
    for (Port place = first; place < last; ++place) {
      sigma_[order_[place]] = order_[place + 1];
    }
    sigma_[order_[last]] = order_[first];
    first = last + 1;
  }
  realise_sigma(weights, made);
}

void InstanceMaker::shuffle(std::span<Port> items) {
  for (std::size_t left = items.size(); left > 1; --left) {
    std::swap(items[left - 1], items[random_.next_below(left)]);
  }
}

void InstanceMaker::realise_sigma(Weights weights, Instance& made) {
  made.red.resize(ports_);
  made.green.resize(ports_);
  made.red_weight.resize(ports_);
  made.green_weight.resize(ports_);
  std::iota(made.green.begin(), made.green.end(), 0);
  shuffle(made.green);
  const bool favours_red = random_.next_below(2) == 0;
  for (Port input = 0; input < ports_; ++input) {
    made.red[input] = made.green[sigma_[input]];
    made.red_weight[input] = draw_weight(weights, favours_red);
    made.green_weight[input] = draw_weight(weights, !favours_red);
  }
  if (weights == Weights::kTied || weights == Weights::kNearTied) {
    tie_cycles(weights == Weights::kTied, made);
  }
}

Weight InstanceMaker::draw_weight(Weights weights, bool is_favoured) {
  switch (weights) {
    case Weights::kZeros:
      return 0;
    case Weights::kSmall:
      return static_cast<Weight>(random_.next_below(3));
    case Weights::kExtreme:
      return (random_.next_below(16) != 0) == is_favoured ? limit_ : 0;
    default:
      return static_cast<Weight>(random_.next_below(limit_ + 1));
  }
}

// Each cycle's green weights become its red ones in another order. This uses sigma up.
void InstanceMaker::tie_cycles(bool is_exact, Instance& made) {
  for (Port start = 0; start < ports_; ++start) {
    members_.clear();
    for (Port input = start; sigma_[input] != kNoPort;
         input = std::exchange(sigma_[input], kNoPort)) {
      members_.push_back(input);
    }
    if (members_.empty()) {
      continue;
    }
    shuffle(members_);
    Port previous = members_.back();
    for (const Port input : members_) {
      made.green_weight[input] = made.red_weight[std::exchange(previous, input)];
    }
    if (!is_exact) {
      Weight& nudged = made.green_weight[previous];
      nudged = std::clamp<Weight>(nudged + (random_.next_below(2) == 0 ? 1 : -1), 0, limit_);
    }
  }
}

}  // namespace serenade::check
