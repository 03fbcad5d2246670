// The identities that each of a rank's inputs has met, stored so that many inputs can each search
// their own at once.
#pragma once

#include <array>
#include <vector>

#include "core/tuning/huge_pages.hpp"
#include "core/tuning/vectorize.hpp"
#include "schedulers/serena/ports/layout/walks.hpp"

namespace serenade::serena {

class MetInputs {
 public:
  static constexpr std::size_t kGroup = 32;

  MetInputs(std::size_t inputs, unsigned iterations, Vectors vectors = vectors_in_use);

  /// Takes the far ends of each input's two new walks, by Side, and reads on to the end of a group
  /// of inputs. Iterations come in order, from 0.
  void add(unsigned iteration, const Walks& walks);

  /// By input: the latest other walk on each side that ends at its newest downstream input.
  [[nodiscard]] const Meeting* meetings() const { return meetings_.data(); }

 private:
  /// One iteration's far ends for a group of inputs: two for each, by Side.
  using Line = std::array<ShortPort, 2 * kGroup>;

  void add_one_by_one(unsigned iteration, const Walks& walks);
  void add_with_avx2(unsigned iteration, const Walks& walks);

  std::size_t inputs_;
  unsigned iterations_;
  Vectors vectors_;
  /// By group, and then by iteration.
  HugeVector<Line> lines_;
  std::vector<Meeting> meetings_;
};

}  // namespace serenade::serena
