#include "explain/example.hpp"

#include <array>

namespace serenade::explain {
namespace {

// All in the paper's numbering.
constexpr Port kPorts = 16;
using Column = std::array<Port, kPorts>;
constexpr Column kRedOutput{6, 5, 1, 14, 15, 7, 16, 12, 10, 3, 9, 4, 2, 11, 13, 8};
constexpr Column kGreenOwner{4, 9, 12, 3, 8, 1, 15, 10, 2, 6, 7, 5, 13, 14, 16, 11};

// Of the edge of sigma that leaves each input. On the long cycle they satisfy every sum in the
// paper's text; on the other two they are arbitrary.
constexpr Column kRedWeight{4, 8, 10, 9, 16, 6, 3, 8, 2, 8, 1, 0, 7, 7, 5, 12};
constexpr Column kGreenWeight{4, 12, 5, 14, 10, 3, 10, 10, 8, 1, 6, 2, 1, 11, 4, 3};

}  // namespace

check::Instance paper_example() {
  check::Instance example{std::vector<Port>(kPorts), std::vector<Port>(kPorts),
                          std::vector<Weight>(kPorts), std::vector<Weight>(kPorts)};
  for (Port input = 0; input < kPorts; ++input) {
    const Port output = kRedOutput[input] - 1;
    const Port successor = kGreenOwner[output] - 1;
    example.red[input] = output;
    example.red_weight[input] = kRedWeight[input];
    example.green[successor] = output;
    example.green_weight[successor] = kGreenWeight[input];
  }
  return example;
}

}  // namespace serenade::explain
