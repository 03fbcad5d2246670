#include "schedulers/serena/direct/cycles/finder.hpp"

#include <algorithm>
#include <cwchar>
#include <numeric>

namespace serenade::direct {

CycleFinder::CycleFinder(Port ports, Vectors vectors)
    : ports_(ports),
      has_avx2_(vectors >= Vectors::kAvx2),
      green_owner_(ports),
      successor_(std::max(ports, kRegisterPorts)),
      second_successor_(ports),
      label_of_(successor_.size()),
      is_red_(successor_.size()),
      cycles_(ports) {
  std::iota(successor_.begin(), successor_.end(), 0);
  std::iota(short_owner_.begin(), short_owner_.end(), 0);
  std::iota(label_of_.begin(), label_of_.end(), 0);
}

std::span<const FoundCycle> CycleFinder::find(const TwoMatchings& edges) {
  red_labels_ = 0;
  has_few_labels_ = true;
#if defined(__x86_64__)
  if (has_avx2_ && ports_ <= kRegisterPorts && ports_ > kWalkedPorts) {
    return {cycles_.data(), label_with_avx2(edges)};
  }
#endif
  return {cycles_.data(), walk(edges)};
}

void CycleFinder::apply_colours(std::span<const Port> red, std::span<Port> matching) const {
  std::size_t input = 0;
#if defined(__x86_64__)
  if (has_avx2_ && has_few_labels_) {
    input = apply_with_avx2(red.data(), matching.data());
  }
#endif
  const Port* const label_of = label_of_.data();
  const std::uint8_t* const is_red = is_red_.data();
#pragma GCC unroll 4
  for (; input < matching.size(); ++input) {
    matching[input] ^= (matching[input] ^ red[input]) & (0 - Port{is_red[label_of[input]]});
  }
}

void CycleFinder::find_successors(const TwoMatchings& edges) {
  const std::size_t ports = ports_;
  const Port* const red = edges.red.data();
  const Port* const green = edges.green.data();
  Port* const successor = successor_.data();
  Port* const green_owner = green_owner_.data();
#pragma GCC unroll 8
  for (std::size_t input = 0; input < ports; ++input) {
    green_owner[green[input]] = static_cast<Port>(input);
  }
#pragma GCC unroll 8
  for (std::size_t input = 0; input < ports; ++input) {
    successor[input] = green_owner[red[input]];
  }
}

std::size_t CycleFinder::walk(const TwoMatchings& edges) {
  find_successors(edges);
  const std::size_t ports = ports_;
  const Weight* const red_weight = edges.red_weight.data();
  const Weight* const green_weight = edges.green_weight.data();
  const Port* const successor = successor_.data();
  Port* const second = second_successor_.data();
  Port* const label_of = label_of_.data();
  // Each step of a walk waits for the one before, so it takes two hops.
#pragma GCC unroll 8
  for (std::size_t input = 0; input < ports; ++input) {
    second[input] = successor[successor[input]];
  }
  std::fill_n(label_of, ports, kNoPort);

  Port count = 0;
  for (std::size_t leader = 0, unvisited = ports; unvisited > 0; ++count) {
    static_assert(sizeof(wchar_t) == sizeof(Port));
    const auto* const labels = reinterpret_cast<const wchar_t*>(label_of);
    leader = std::wmemchr(labels + leader, static_cast<wchar_t>(kNoPort), ports - leader) - labels;
    FoundCycle cycle{static_cast<Port>(leader), 0, 0};
    const auto visit = [&](std::size_t input) {
      label_of[input] = count;
      cycle.surplus += red_weight[input] - green_weight[input];
      ++cycle.length;
    };
    std::size_t input = leader;
    do {
      visit(input);
      if (successor[input] == leader) {
        break;
      }
      visit(successor[input]);
      input = second[input];
    } while (input != leader);
    unvisited -= cycle.length;
    cycles_[count] = cycle;
  }
  has_few_labels_ = count <= 64;
  return count;
}

}  // namespace serenade::direct
