// The input of one merge, and seeded ways to make one.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/random.hpp"
#include "core/types.hpp"

namespace serenade::check {

/// By input: its two outputs, and the weights of its own two edges.
struct Instance {
  std::vector<Port> red;
  std::vector<Port> green;
  std::vector<Weight> red_weight;
  std::vector<Weight> green_weight;
};

enum class Weights : std::uint8_t {
  kZeros,
  kSmall,     ///< 0, 1 or 2, so that cycles and walks often tie.
  kHuge,      ///< Anything up to the limit.
  kExtreme,   ///< Most of one colour at the limit, and most of the other at 0.
  kTied,      ///< Huge, and every cycle ties.
  kNearTied,  ///< Huge, and every cycle is within 1 of a tie.
};
inline constexpr unsigned kWeightKinds = 6;

/// The heaviest edge for which two walks of 2^L hops add up within 64 bits.
constexpr Weight weight_limit(Port ports) {
  return Weight{1} << (61 - ceil_log2(ports));
}

class InstanceMaker {
 public:
  InstanceMaker(Port ports, RandomSequence random);

  /// Sigma is the permutation at `index`, from 0 to N! - 1, in lexicographic order.
  void make_permutation(std::uint64_t index, Weights weights, Instance& made);
  /// Sigma has at least one cycle of this length.
  void make_with_cycle(Port length, Weights weights, Instance& made);

 private:
  void shuffle(std::span<Port> items);
  void realise_sigma(Weights weights, Instance& made);
  Weight draw_weight(Weights weights, bool is_favoured);
  void tie_cycles(bool is_exact, Instance& made);

  Port ports_;
  Weight limit_;
  RandomSequence random_;
  std::vector<Port> sigma_;
  std::vector<Port> order_;
  std::vector<Port> members_;
};

}  // namespace serenade::check
