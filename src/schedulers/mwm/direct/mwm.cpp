// A maximum-weight matching by the Hungarian method, warm-started from the previous slot.
//
// Prices prove it optimal: every edge weighs at most the prices of its two ends together, and every
// matched edge exactly that. A slot changes weights by one, so most matched edges stay tight and
// the others are mended by short augmenting paths.
#include "schedulers/mwm/direct/mwm.hpp"

#include <algorithm>
#include <limits>
#include <vector>

#include "core/tuning/vectorize.hpp"

namespace serenade::direct {
namespace {

/// A search key orders outputs by distance, then free before matched, then by index.
constexpr unsigned kIndexBits = ceil_log2(kMaxMwmPorts);
constexpr unsigned kKeyShift = kIndexBits + 1;
constexpr int kIndexMask = (1 << kIndexBits) - 1;

/// A distance is at most twice the longest queue, plus a few for each port. So below this many
/// cells a key fits 32 bits, and a vector holds twice as many.
constexpr std::uint64_t kMostCellsForNarrowKeys = 1 << (29 - kKeyShift);

/// The most that an input can gain from any output: the least price that covers its edges.
template <typename Number>
Number best_gain(const Length* __restrict row, const Number* __restrict price, std::size_t ports) {
  Number best = std::numeric_limits<Number>::min();
  for (std::size_t output = 0; output < ports; ++output) {
    best = std::max(best, static_cast<Number>(row[output]) - price[output]);
  }
  return best;
}

/// Offers every output a path through `input`, and returns the least key of an open output.
/// `tag` holds the low bits of an open output's key, and the largest Number for a closed one.
template <typename Number>
Number relax(const Length* __restrict row, const Number* __restrict price,
             const Number* __restrict tag, Number* __restrict distance,
             Number* __restrict reached_from, Number base, Number input, std::size_t ports) {
  Number least = std::numeric_limits<Number>::max();
  for (std::size_t output = 0; output < ports; ++output) {
    const Number offered = base + price[output] - static_cast<Number>(row[output]);
    const Number known = distance[output];
    const Number via = reached_from[output];
    reached_from[output] = offered < known ? input : via;
    distance[output] = std::min(offered, known);
    least = std::min(least, std::min(offered, known) << kKeyShift | tag[output]);
  }
  return least;
}

template <typename Number>
class Solver {
 public:
  explicit Solver(Port ports)
      : ports_(ports),
        owner_(ports),
        input_price_(ports),
        output_price_(ports),
        tag_(ports),
        distance_(ports),
        reached_from_(ports),
        closed_(ports) {}

  void solve(Switch& crossbar) {
    for (Port port = 0; port < ports_; ++port) {
      output_price_[port] = static_cast<Number>(crossbar.memory.outputs[port]);
    }
    release_slack_edges(crossbar);
    for (Port input = 0; input < ports_; ++input) {
      if (crossbar.matching[input] == kNoPort) {
        augment(crossbar, input);
      }
    }
    // Only differences of prices matter; without this they would drift upwards.
    const Number lowest = *std::min_element(output_price_.begin(), output_price_.end());
    for (Port port = 0; port < ports_; ++port) {
      crossbar.memory.outputs[port] = output_price_[port] - lowest;
      crossbar.memory.inputs[port] = input_price_[port] + lowest;
    }
  }

 private:
  static constexpr Number kFar = std::numeric_limits<Number>::max();

  [[nodiscard]] const Length* row_of(const Switch& crossbar, Port input) const {
    return &crossbar.queues.table()[std::size_t{input} * ports_];
  }

  [[nodiscard]] Number tag_of(Port output) const {
    return (owner_[output] == kNoPort ? 0 : 1 << kIndexBits) | static_cast<Number>(output);
  }

  void release_slack_edges(Switch& crossbar) {
    for (Port input = 0; input < ports_; ++input) {
      const Length* row = row_of(crossbar, input);
      const Port output = crossbar.matching[input];
      input_price_[input] = best_gain(row, output_price_.data(), ports_);
      const bool is_tight =
          static_cast<Number>(row[output]) - output_price_[output] == input_price_[input];
      crossbar.matching[input] = is_tight ? output : kNoPort;
      owner_[output] = is_tight ? input : kNoPort;
      tag_[output] = tag_of(output);
    }
  }

  /// Dijkstra's search from a free input to the nearest free output, over the edges' slack.
  void augment(Switch& crossbar, Port source) {
    std::fill(distance_.begin(), distance_.end(), kFar);
    std::size_t closed = 0;
    Port output = 0;
    Number reach = 0;
    for (Port input = source; input != kNoPort; input = owner_[output]) {
      const auto key = relax<Number>(
          row_of(crossbar, input), output_price_.data(), tag_.data(), distance_.data(),
          reached_from_.data(), reach + input_price_[input], static_cast<Number>(input), ports_);
      output = static_cast<Port>(key & kIndexMask);
      reach = key >> kKeyShift;
      tag_[output] = kFar;
      closed_[closed++] = output;
    }

    input_price_[source] -= reach;
    for (const Port inner : std::span(closed_).first(closed - 1)) {
      output_price_[inner] += reach - distance_[inner];
      input_price_[owner_[inner]] -= reach - distance_[inner];
      tag_[inner] = tag_of(inner);
    }
    while (output != kNoPort) {
      owner_[output] = static_cast<Port>(reached_from_[output]);
      tag_[output] = tag_of(output);
      std::swap(output, crossbar.matching[owner_[output]]);
    }
  }

  Port ports_;
  std::vector<Port> owner_;
  std::vector<Number> input_price_;
  HugeVector<Number> output_price_;
  HugeVector<Number> tag_;
  HugeVector<Number> distance_;
  HugeVector<Number> reached_from_;
  std::vector<Port> closed_;
};

class MaxWeight final : public Scheduler {
 public:
  explicit MaxWeight(Port ports) : narrow_(ports), wide_(ports) {}

  void match(Switch& crossbar, SlotOutcome& /*outcome*/) override {
    if (crossbar.queues.queued() < kMostCellsForNarrowKeys) {
      vectorized([&] { narrow_.solve(crossbar); });
    } else {
      vectorized([&] { wide_.solve(crossbar); });
    }
    crossbar.queues.lengths_of(crossbar.matching, crossbar.matched_lengths.data());
  }

 private:
  Solver<std::int32_t> narrow_;
  Solver<Weight> wide_;
};

}  // namespace

std::unique_ptr<Scheduler> make_mwm(const Settings& settings) {
  static_assert(std::uint64_t{kMaxMwmPorts} * kMaxMwmPorts <= QueueBank::kMaxTableEntries);
  return std::make_unique<MaxWeight>(settings.ports);
}

}  // namespace serenade::direct
