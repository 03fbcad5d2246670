// Plans from the text of an experiment.
#pragma once

#include <gmock/gmock.h>

#include <string>

#include "support/files.hpp"
#include "sweep/tables.hpp"

namespace serenade::sweep {

class ExperimentTest : public ::testing::Test {
 protected:
  [[nodiscard]] Plan plan(const std::string& text, int ranks = 1) const {
    return plan_of(read_experiment(scratch_.write("experiment.toml", text)), ranks);
  }

  [[nodiscard]] std::string listed(const std::string& text) const {
    const Plan made = plan(text);
    return point_list(made, std::vector<bool>(made.tasks.size()));
  }

  /// The message of the usage Error.
  [[nodiscard]] std::string refusal(const std::string& text, int ranks = 1) const {
    try {
      (void)plan(text, ranks);
    } catch (const Error& error) {
      EXPECT_EQ(error.code(), ExitCode::kUsage) << error.what();
      return error.what();
    }
    return "it was accepted";
  }

  testing::Scratch scratch_;
};

}  // namespace serenade::sweep
