// The wording that the text and the graph share.
#pragma once

#include <string>
#include <vector>

#include "explain/explanation.hpp"

namespace serenade::explain {

/// "Cycle of length 11: red 82, green 84, not ouroboros".
std::string cycle_heading(const Explanation& told, const CycleStory& cycle);

/// How the cycle got its colour, a sentence each.
std::vector<std::string> decision_steps(const Explanation& told, const CycleStory& cycle);

/// An input's knowledge sets as "far end (red minus green)"; upstream, with the lowest input.
std::string down_set(const Explanation& told, Port input, unsigned iteration);
std::string up_set(const Explanation& told, Port input, unsigned iteration);

/// The inputs that are cycles of length 1, as "0 4 7".
std::string lone_inputs(const Explanation& told);

/// "1 hop", "2 hops".
std::string counted(std::uint64_t count, const char* noun);

}  // namespace serenade::explain
