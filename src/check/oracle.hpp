// The paper's definitions by brute force. Nothing here comes from either engine.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "check/claims.hpp"
#include "check/probe.hpp"

namespace serenade::check {

/// Definition 2: whether `length` divides 2^a, 2^a - 2^b or 2^a + 2^b for some b < a <= levels.
bool is_ouroboros_number(Port length, unsigned levels);

/// The iterations, iteration 0 included, until an input on a cycle has met some input twice;
/// nothing if that takes more than `most`.
std::optional<unsigned> iterations_to_meet_twice(Port length, unsigned most);

/// Judges what SERENADE's ports made of an instance.
class Oracle {
 public:
  explicit Oracle(Port ports);

  /// Throws a Violation for the first claim that fails.
  void judge(const Instance& instance, const Observation& seen, Coverage& coverage);

 private:
  struct Halting {
    bool is_ouroboros;
    unsigned iterations;
  };

  void lay_out_cycle(const Instance& instance, Port leader);
  const Halting& expected_halting();
  void judge_halting(const Observation& seen, Coverage& coverage);
  void judge_knowledge(const Observation& seen, Coverage& coverage);
  unsigned judge_search(const Observation& seen, Coverage& coverage);
  void judge_colour(const Observation& seen, Coverage& coverage) const;
  [[noreturn]] void fail(Claim claim, const std::string& detail) const;

  Port ports_;
  unsigned levels_;
  /// By length, as they come up.
  std::vector<std::optional<Halting>> halting_;
  std::vector<Port> green_owner_;
  std::vector<bool> is_visited_;

  // The cycle under judgement.
  Port length_ = 0;
  Weight red_ = 0;
  Weight green_ = 0;
  /// Two laps from the leader: the inputs, and red minus green from the start to each.
  std::vector<ShortPort> laps_;
  std::vector<Weight> sums_;
};

}  // namespace serenade::check
