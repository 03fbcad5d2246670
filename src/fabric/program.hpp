// The steps of a slot, in order, for each family of schedulers.
#pragma once

#include <memory>
#include <vector>

#include "fabric/step.hpp"

namespace serenade::fabric {

class Program {
 public:
  Program(Site& site, Post& post) : site_(site), post_(post) {}

  template <typename StepType>
  void add(unsigned level = 0) {
    steps_.push_back(std::make_unique<StepType>(
        StepPlace{site_, post_, static_cast<std::uint16_t>(steps_.size()), rounds_, level}));
    rounds_ += steps_.back()->rounds();
  }

  [[nodiscard]] const Settings& settings() const { return site_.context.settings; }
  [[nodiscard]] unsigned rounds() const { return rounds_; }
  [[nodiscard]] std::size_t size() const { return steps_.size(); }
  [[nodiscard]] Step& operator[](std::size_t index) const { return *steps_[index]; }

 private:
  Site& site_;
  Post& post_;
  std::vector<std::unique_ptr<Step>> steps_;
  unsigned rounds_ = 0;
};

using Family = void(Program& program);

Family serenade_steps;
Family central_steps;
Family islip_steps;
Family ilqf_steps;
/// SERENADE's merge alone, for checks that give each input its edges and their weights.
Family merge_steps;

/// How the message engine runs one scheduler.
struct Recipe {
  Family* family = nullptr;
  protocol::Starter* starter = nullptr;
  protocol::MergeRule* rule = nullptr;
  /// Whether the starter draws queues in proportion to their length.
  bool is_sampled = false;
};

}  // namespace serenade::fabric
