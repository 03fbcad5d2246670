#include <array>

#include "check/trial.hpp"
#include "emulator/verifier.hpp"
#include "fabric/results.hpp"
#include "traffic/patterns.hpp"
#include "traffic/source.hpp"

namespace serenade::check {
namespace {

/// The bound and the coin are set so that both of their outcomes come up in a short batch.
Settings draw_settings(const Batch& batch, RandomSequence& random) {
  return {.ports = batch.ports,
          .seed = random.next(),
          .ties = random.next_below(2) == 0 ? Ties::kRandom : Ties::kLowest,
          .iterations = 1 + static_cast<unsigned>(random.next_below(ceil_log2(batch.ports) + 1)),
          .exact_share = 0.25,
          .queue_bound = 1 + static_cast<Weight>(random.next_below(8)),
          .bypass = batch.bypass};
}

traffic::Spec draw_traffic(const Batch& batch, RandomSequence& random) {
  traffic::Spec spec{.ports = batch.ports,
                     .load = 1 - 0.8 * unit_interval(random.next()),
                     .seed = random.next(),
                     .slots = batch.slots};
  // Uniform traffic makes the longest cycles, so half of the batches keep it.
  if (random.next_below(2) == 0) {
    const std::vector<std::string> patterns = traffic::pattern_names();
    spec.pattern = patterns[random.next_below(patterns.size())];
  }
  if (random.next_below(4) == 0) {
    spec.burst = 4;
  }
  return spec;
}

class WholeSlotScript final : public Script {
 public:
  WholeSlotScript(const Batch& batch, const Settings& settings, const traffic::Spec& traffic,
                  Coverage& coverage)
      : batch_(batch),
        coverage_(coverage),
        placement_(batch.ports, batch.ranks),
        engine_(
            emulator::schedulers()[batch.item].direct_engine(settings, SwitchState(batch.ports))),
        reader_(placement_, batch.ports, emulator::schedulers()[batch.item].has_discovery()),
        last_state_(batch.ports) {
    traffic::open_source(traffic)->next(batch.slots, arrivals_);
    results_.fill(std::vector<Bytes>(batch.ranks));
  }

  void begin(Slot slot, int rank, fabric::Node& node) override {
    node.begin_slot(slot, arrivals_at(placement_.hosted(rank, fabric::kInput),
                                      arrivals_[slot - batch_.first_slot]));
  }

  void end(Slot slot, int rank, fabric::Node& node) override {
    writer_.begin(node.site(), 1);
    writer_.add_slot(node.site());
    results_[slot % Cluster::kWindow][rank] = writer_.finish(node.site(), {});
    if (is_last(slot)) {
      node.save(last_state_);
    }
  }

  void judge(Slot slot) override {
    const std::vector<Bytes>& results = results_[slot % Cluster::kWindow];
    reader_.begin(std::vector<ByteView>(results.begin(), results.end()));
    try {
      emulator::compare_outcomes(slot, reader_.next_slot(slot),
                                 engine_.step(slot, arrivals_[slot - batch_.first_slot]));
    } catch (const Error& error) {
      throw Violation(kEnginesAgree, error.what());
    }
    if (is_last(slot) && last_state_ != engine_.state()) {
      throw Violation(kEnginesAgree, "they end with different queues or pointers");
    }
    ++coverage_.cases[kEnginesAgree];
  }

 private:
  [[nodiscard]] bool is_last(Slot slot) const {
    return slot + 1 == batch_.first_slot + batch_.slots;
  }

  Batch batch_;
  Coverage& coverage_;
  fabric::Placement placement_;
  ArrivalBatch arrivals_;
  direct::Engine engine_;
  fabric::ResultWriter writer_;
  fabric::ResultReader reader_;
  /// By slot modulo the window, and by rank.
  std::array<std::vector<Bytes>, Cluster::kWindow> results_;
  SwitchState last_state_;
};

}  // namespace

Trial whole_slot_trial(const Batch& batch, Coverage& coverage) {
  RandomSequence random = batch.random(Batch::Use::kContent);
  const Settings settings = draw_settings(batch, random);
  return {
      settings, emulator::schedulers()[batch.item].recipe(),
      std::make_unique<WholeSlotScript>(batch, settings, draw_traffic(batch, random), coverage)};
}

}  // namespace serenade::check
