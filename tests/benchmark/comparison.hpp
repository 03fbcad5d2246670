// One row of the benchmark: two things measured in turn, and the target for their ratio.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

namespace serenade::benchmark {

struct Comparison {
  /// What `--only` matches.
  std::string name;
  std::string title;
  /// Of both measures.
  std::string unit;
  std::function<double()> numerator;
  std::function<double()> denominator;
  bool is_higher_better;
  double must;
  /// 0 if there is none.
  double aim;
  /// The `--peer-*` option that it needs, if any.
  std::string peer;
  /// For each of `--repeats`. Memory has 0, and is measured once, since it does not vary.
  int pairs = 1;
};

/// `peers` has each peer's binary, by the name of its option.
std::vector<Comparison> comparisons(const std::map<std::string, std::string>& peers);

}  // namespace serenade::benchmark
