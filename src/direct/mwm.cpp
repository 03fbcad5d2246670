// A maximum-weight matching by the Hungarian method, warm-started from the previous slot.
//
// Prices prove it optimal: every edge weighs at most the prices of its two ends together, and every
// matched edge exactly that. A slot changes weights by one, so most matched edges stay tight and
// the others are mended by short augmenting paths.
#include <algorithm>
#include <limits>
#include <vector>

#include "core/vectorize.hpp"
#include "direct/scheduler.hpp"

namespace serenade::direct {
namespace {

constexpr Weight kFar = std::numeric_limits<Weight>::max();

/// A search key orders outputs by distance, then free before matched, then by index.
constexpr unsigned kIndexBits = ceil_log2(kMaxMwmPorts);
constexpr unsigned kKeyShift = kIndexBits + 1;
constexpr Weight kIndexMask = (1 << kIndexBits) - 1;

/// The most that an input can gain from any output: the least price that covers its edges.
SERENADE_VECTORIZED Weight best_gain(const Length* __restrict row, const Weight* __restrict price,
                                     std::size_t ports) {
  Weight best = -kFar;
  for (std::size_t output = 0; output < ports; ++output) {
    best = std::max(best, Weight{row[output]} - price[output]);
  }
  return best;
}

/// Offers every output a path through `input`, and returns the least key of an open output.
/// `tag` holds the low bits of an open output's key, and kFar for a closed one.
SERENADE_VECTORIZED Weight relax(const Length* __restrict row, const Weight* __restrict price,
                                 const Weight* __restrict tag, Weight* __restrict distance,
                                 Weight* __restrict reached_from, Weight base, Weight input,
                                 std::size_t ports) {
  Weight least = kFar;
  for (std::size_t output = 0; output < ports; ++output) {
    const Weight offered = base + price[output] - row[output];
    const Weight known = distance[output];
    const Weight via = reached_from[output];
    reached_from[output] = offered < known ? input : via;
    distance[output] = std::min(offered, known);
    least = std::min(least, std::min(offered, known) << kKeyShift | tag[output]);
  }
  return least;
}

class MaxWeight final : public Scheduler {
 public:
  explicit MaxWeight(Port ports)
      : ports_(ports), owner_(ports), tag_(ports), distance_(ports), reached_from_(ports) {}

  void match(Switch& crossbar, SlotOutcome& /*outcome*/) override {
    release_slack_edges(crossbar);
    for (Port input = 0; input < ports_; ++input) {
      if (crossbar.matching[input] == kNoPort) {
        augment(crossbar, input);
      }
    }
    crossbar.queues.lengths_of(crossbar.matching, crossbar.matched_lengths.data());
    // Only differences of prices matter; without this they would drift upwards.
    std::vector<Weight>& price = crossbar.output_memory;
    const Weight lowest = *std::min_element(price.begin(), price.end());
    for (Port port = 0; port < ports_; ++port) {
      price[port] -= lowest;
      crossbar.input_memory[port] += lowest;
    }
  }

 private:
  [[nodiscard]] const Length* row_of(const Switch& crossbar, Port input) const {
    return &crossbar.queues.table()[std::size_t{input} * ports_];
  }

  [[nodiscard]] Weight tag_of(Port output) const {
    return (owner_[output] == kNoPort ? 0 : 1 << kIndexBits) | Weight{output};
  }

  void release_slack_edges(Switch& crossbar) {
    const std::vector<Weight>& price = crossbar.output_memory;
    for (Port input = 0; input < ports_; ++input) {
      const Length* row = row_of(crossbar, input);
      const Port output = crossbar.matching[input];
      crossbar.input_memory[input] = best_gain(row, price.data(), ports_);
      const bool is_tight = row[output] - price[output] == crossbar.input_memory[input];
      crossbar.matching[input] = is_tight ? output : kNoPort;
      owner_[output] = is_tight ? input : kNoPort;
      tag_[output] = tag_of(output);
    }
  }

  /// Dijkstra's search from a free input to the nearest free output, over the edges' slack.
  void augment(Switch& crossbar, Port source) {
    std::vector<Weight>& input_price = crossbar.input_memory;
    std::vector<Weight>& output_price = crossbar.output_memory;
    std::fill(distance_.begin(), distance_.end(), kFar);
    closed_.clear();
    Port output = 0;
    Weight reach = 0;
    for (Port input = source; input != kNoPort; input = owner_[output]) {
      const Weight key =
          relax(row_of(crossbar, input), output_price.data(), tag_.data(), distance_.data(),
                reached_from_.data(), reach + input_price[input], input, ports_);
      output = static_cast<Port>(key & kIndexMask);
      reach = key >> kKeyShift;
      tag_[output] = kFar;
      closed_.push_back(output);
    }

    input_price[source] -= reach;
    closed_.pop_back();
    for (const Port inner : closed_) {
      output_price[inner] += reach - distance_[inner];
      input_price[owner_[inner]] -= reach - distance_[inner];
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
  std::vector<Weight> tag_;
  std::vector<Weight> distance_;
  std::vector<Weight> reached_from_;
  std::vector<Port> closed_;
};

}  // namespace

std::unique_ptr<Scheduler> make_mwm(const Settings& settings) {
  static_assert(std::uint64_t{kMaxMwmPorts} * kMaxMwmPorts <= QueueBank::kMaxTableEntries);
  return std::make_unique<MaxWeight>(settings.ports);
}

}  // namespace serenade::direct
