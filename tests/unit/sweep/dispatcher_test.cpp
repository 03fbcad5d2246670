#include "sweep/dispatcher.hpp"

#include "unit/sweep/helpers.hpp"

namespace serenade::sweep {
namespace {

class DispatcherTest : public ExperimentTest {
 protected:
  bool dispatch_all(const Plan& made, const Keep& keep) {
    std::vector<const Task*> tasks;
    tasks.reserve(made.tasks.size());
    for (const Task& task : made.tasks) {
      tasks.push_back(&task);
    }
    fabric::SoloNetwork network;
    Log log;
    return dispatch(tasks, {}, network, keep, log);
  }
};

TEST_F(DispatcherTest, RunsTheLongestFirst) {
  std::vector<std::string> order;
  EXPECT_TRUE(dispatch_all(plan("ports = [4, 32]\nslots = [10, 500]"),
                           [&order](const Task& task, const std::string& /*record*/) {
                             order.push_back(task.options.at("ports") + "x" +
                                             task.options.at("slots"));
                           }));
  EXPECT_THAT(order, ::testing::ElementsAre("32x500", "4x500", "32x10", "4x10"));
}

TEST_F(DispatcherTest, AnInputThatChangesMeanwhileFailsItsPoint) {
  scratch_.write("m.csv", "1 2\n3 1\n");
  const Plan made = plan("matrix = 'm.csv'\nslots = 10");
  scratch_.write("m.csv", "1 2\n3 2\n");
  std::optional<Record> record;
  dispatch_all(made, [&record](const Task& /*task*/, const std::string& text) {
    record = parse_record(text, "it");
  });
  ASSERT_TRUE(record);
  EXPECT_EQ(record->status, "failed");
  EXPECT_THAT(record->error, ::testing::StartsWith("m.csv changed during the sweep"));
}

}  // namespace
}  // namespace serenade::sweep
