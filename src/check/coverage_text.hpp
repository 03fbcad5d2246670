// What a check covered, for a person.
#pragma once

#include <string>

#include "check/plan.hpp"

namespace serenade::check {

/// The same text for any rank count.
std::string coverage_text(const Scope& scope, const Coverage& coverage);

}  // namespace serenade::check
