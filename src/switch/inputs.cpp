#include "switch/inputs.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "core/tuning/lanes.hpp"

namespace serenade {

Inputs::Inputs(const Settings& settings, PortRange own)
    : range(own),
      queues(settings.ports, own),
      matching(own.size()),
      matched_lengths(own.size()),
      buffer_(settings.buffer),
      decision_slots_(settings.decision_slots),
      newest_lengths_(own.size() + kLanes),
      work_(own.size()),
      held_(own.size()),
      latest_outputs_(own.size(), kNoPort) {
  std::iota(matching.begin(), matching.end(), own.first);
  in_force_ = matching;
}

void Inputs::admit(Slot slot, std::span<const Arrival> arrivals) {
  if (is_plain()) [[likely]] {
    queues.push_all(arrivals, slot, newest_lengths_.data());
    newest_ = arrivals;
    return;
  }
  turn_ = static_cast<unsigned>(slot % decision_slots_);
  queues.push_all(buffer_ == 0 ? arrivals : drop_at_full_buffers(arrivals), slot,
                  newest_lengths_.data());
  for (const Arrival cell : arrivals) {
    latest_outputs_[cell.input - range.first] = cell.output;
  }
  if (is_deciding()) {
    list_newest();
  }
}

std::span<const Arrival> Inputs::drop_at_full_buffers(std::span<const Arrival> arrivals) {
  edges_.clear();
  dropped_.clear();
  for (const Arrival cell : arrivals) {
    if (Length& held = held_[cell.input - range.first]; held < buffer_) {
      ++held;
      edges_.push_back(cell);
    } else {
      dropped_.push_back(cell.input);
    }
  }
  return edges_;
}

void Inputs::list_newest() {
  edges_.clear();
  for (Port input = range.first; input < range.end; ++input) {
    const Port output = std::exchange(latest_outputs_[input - range.first], kNoPort);
    if (const Length length = output == kNoPort ? 0 : queues.length(input, output); length != 0) {
      newest_lengths_[edges_.size()] = length;
      edges_.push_back({shorten(input), shorten(output)});
    }
  }
  newest_ = edges_;
}

void Inputs::weigh_previous_matching() {
  if (!is_plain()) [[unlikely]] {
    weigh(matching);
    return;
  }
  // Only this slot's arrivals have changed them, and a look-up might miss the cache.
  Length* const lengths = matched_lengths.data();
  const Port* const outputs = matching.data();
  const std::size_t first = range.first;
#pragma GCC unroll 4
  for (const Arrival& cell : newest_) {
    const std::size_t place = cell.input - first;
    lengths[place] += outputs[place] == cell.output ? 1 : 0;
  }
}

std::span<const Port> Inputs::follow(bool has_lengths) {
  if (decision_slots_ != 1 && turn_ + 1 == decision_slots_) [[unlikely]] {
    in_force_ = matching;
  }
  if (decision_slots_ != 1 || !has_lengths) {
    weigh(followed());
  }
  return followed();
}

void Inputs::weigh(std::span<const Port> outputs) {
  Length* const lengths = matched_lengths.data();
  std::ranges::transform(outputs, work_.begin(),
                         [](Port output) { return output == kNoPort ? 0 : output; });
  queues.lengths_of({work_.data(), outputs.size()}, lengths);
  for (std::size_t place = 0; place < outputs.size(); ++place) {
    lengths[place] &= outputs[place] == kNoPort ? 0 : ~Length{0};
  }
}

std::size_t Inputs::take_heads(Slot now, Edge* edges, Slot* delays) {
  const std::span senders(edges, list_served(followed(), matched_lengths.data(), edges));
  // The list has places, and the queues take inputs.
  for (const Edge& edge : senders.first(buffer_ != 0 ? senders.size() : 0)) {
    --held_[edge.input];
  }
  for (Edge& edge : senders.first(range.first != 0 ? senders.size() : 0)) {
    edge.input = shorten(range.first + edge.input);
  }
  queues.pop_all(senders, now, delays);
  return senders.size();
}

void Inputs::save(SwitchState& state) const {
  for (Port place = 0; place < range.size(); ++place) {
    const Port input = range.first + place;
    state.matching[input] = matching[place];
    state.in_force[input] = followed()[place];
    state.newest[input] = latest_outputs_[place];
    state.queues[input] = queues.save(input);
  }
}

void Inputs::restore(const SwitchState& state) {
  for (Port place = 0; place < range.size(); ++place) {
    const Port input = range.first + place;
    matching[place] = state.matching[input];
    in_force_[place] = state.in_force[input];
    latest_outputs_[place] = state.newest[input];
    const std::uint64_t before = queues.queued();
    queues.restore(input, state.queues[input]);
    held_[place] = static_cast<Length>(queues.queued() - before);
  }
  weigh(followed());
}

}  // namespace serenade
