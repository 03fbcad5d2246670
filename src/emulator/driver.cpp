#include "emulator/driver.hpp"

#include <algorithm>
#include <bit>

#include "core/errors.hpp"
#include "core/interrupts.hpp"
#include "emulator/files/checkpoint.hpp"
#include "traffic/flows/flow_tracker.hpp"

namespace serenade::emulator {
namespace {

/// A batch has about this many port-slots, so that it stays in the cache.
constexpr Port kBatchPortSlots = 16'384;
constexpr Port kMaxBatchSlots = 256;
constexpr Slot kTimedBatchesInOne = 16;
constexpr std::chrono::minutes kCheckpointInterval{1};

/// The traffic, the outputs and the inputs have each counted their own part.
void require_conserved(Slot slot, std::uint64_t queued, std::size_t arrivals,
                       const SlotOutcome& outcome) {
  if (queued + arrivals != outcome.queued + outcome.delays.size() + outcome.dropped.size()) {
    throw mismatch_error(
        "slot {}: {} cells were queued and {} came, but {} left, {} were dropped and {} remain",
        slot, queued, arrivals, outcome.delays.size(), outcome.dropped.size(), outcome.queued);
  }
}

}  // namespace

Driver::Driver(RunResult& result, const SwitchState& state, traffic::Source& source, Engine& engine,
               Recorder& recorder, Log& log)
    : result_(result),
      config_(result.config),
      statistics_(result.statistics),
      source_(source),
      engine_(engine),
      recorder_(recorder),
      log_(log),
      batch_slots_(std::bit_floor(
          std::clamp<Port>(kBatchPortSlots / config_.settings.ports, 1, kMaxBatchSlots))),
      // While a pipe holds up the driver, no rank may be left waiting in the middle of a slot.
      depth_(result.roles.size() == 1 || source.may_block() || recorder.may_block() ? 1 : 2),
      next_slot_(statistics_.slots),
      end_(config_.total_slots() ? config_.total_slots() : source.length()),
      earlier_seconds_(result.seconds),
      checkpoint_slot_(next_slot_) {
  if (const std::optional<double> bytes = source.mean_flow_bytes()) {
    result_.mean_flow_cells = *bytes / static_cast<double>(source.cell_scale()->cell_bytes);
  }
  if (config_.is_verified()) {
    verifier_.emplace(*config_.scheduler, config_.settings, state);
  }
  start_ = Clock::now();
}

double Driver::seconds() const {
  return earlier_seconds_ + std::chrono::duration<double>(Clock::now() - start_).count();
}

void Driver::run() {
  const bool has_checkpoint = !config_.checkpoint.empty();
  if (has_checkpoint && config_.checkpoint != config_.resume) {
    save_checkpoint(config_.checkpoint);
  }
  show_progress();
  assess_if_due();
  while (next_slot_ != end_ && !is_stop_requested()) {
    throw_if_terminated();
    if (has_checkpoint && is_checkpoint_due()) {
      save_checkpoint(config_.checkpoint);
    }
    submit_batch();
    if (submitted_ - retired_ == depth_) {
      retire_batch();
    }
    assess_if_due();
  }
  drain();
  if (next_slot_ != end_) {
    const std::string path = config_.stop_checkpoint();
    save_checkpoint(path);
    result_.ending = Ending::kStopped;
    log_.warn(fmt::format("stopped on request after {} slots; continue with --resume {}",
                          next_slot_, path));
  } else if (statistics_.measured_slots == 0) {
    throw usage_error("the trace ends after {} slots, which leaves none after --warmup", *end_);
  } else if (config_.fault && config_.fault->slot >= next_slot_) {
    throw usage_error("the {} ends after {} slots, before the slot of --inject-fault",
                      config_.goal ? "run" : "trace", *end_);
  } else if (has_checkpoint && checkpoint_slot_ != next_slot_) {
    save_checkpoint(config_.checkpoint);
  }
}

void Driver::assess_if_due() {
  if (!config_.goal || next_slot_ == 0 ||
      stats::next_assessment(next_slot_ - 1, *config_.goal) != next_slot_) {
    return;
  }
  drain();
  const std::optional<stats::Assessment> found = result_.assessment();
  if (!found) {
    return;
  }
  const double mean = statistics_.delays.count() == 0 ? 0 : statistics_.delays.mean();
  const std::string estimate =
      found->half_width && mean > 0
          ? fmt::format("mean delay {:.5g} +- {:.3g} ({:.2g}%, aiming at {:.3g}%)", mean,
                        *found->half_width, 100 * *found->half_width / mean,
                        100 * config_.goal->precision)
          : fmt::format("mean delay {:.5g} +- unknown, until the backlog has settled", mean);
  log_.set_estimate(estimate);
  log_.detail(fmt::format("after {} slots: {}", next_slot_, estimate));
  if (found->verdict) {
    result_.verdict = found->verdict;
    end_ = next_slot_;
    if (config_.timeline_slots && config_.timeline_slots->last >= next_slot_) {
      log_.warn(fmt::format("the run ends after {} slots, short of --timeline-slots", next_slot_));
    }
  } else if (found->must_restart) {
    statistics_.restart_measuring();
    if (result_.hardware_time) {
      result_.hardware_time->restart_measuring();
    }
    if (flows_ != nullptr) {
      flows_->restart_measuring();
    }
  }
}

void Driver::show_progress() {
  log_.progress("slot", statistics_.slots, config_.goal ? std::nullopt : end_);
}

bool Driver::is_checkpoint_due() const {
  return next_slot_ != checkpoint_slot_ &&
         (config_.checkpoint_every ? next_slot_ % *config_.checkpoint_every == 0
                                   : Clock::now() - checkpoint_time_ >= kCheckpointInterval);
}

std::size_t Driver::next_batch_size() const {
  Slot size = batch_slots_ - next_slot_ % batch_slots_;
  const auto cut_at = [&](Slot boundary) {
    size = boundary > next_slot_ ? std::min(size, boundary - next_slot_) : size;
  };
  if (config_.hardware) {
    // Every message comes back to the driver.
    const Slot timed_slots = std::max<Slot>(batch_slots_ / kTimedBatchesInOne, 1);
    size = timed_slots - next_slot_ % timed_slots;
  }
  cut_at(config_.warmup);
  cut_at(end_.value_or(0));
  if (config_.goal) {
    cut_at(stats::next_assessment(next_slot_, *config_.goal));
  }
  if (const std::optional<Slot> every = config_.checkpoint_every) {
    cut_at(next_slot_ - next_slot_ % *every + *every);
  }
  if (config_.fault) {
    cut_at(config_.fault->slot);
    cut_at(config_.fault->slot + 1);
  }
  if (config_.timeline_slots) {
    cut_at(config_.timeline_slots->first);
    cut_at(config_.timeline_slots->last + 1);
  }
  return size;
}

void Driver::submit_batch() {
  const std::size_t size = next_batch_size();
  Batch& batch = batches_[submitted_ % depth_];
  batch.first = next_slot_;
  source_.next(size, batch.arrivals);
  if (batch.arrivals.slots() < size && !config_.slots) {
    end_ = next_slot_ + batch.arrivals.slots();
  }
  while (batch.arrivals.slots() < size && config_.slots) {
    batch.arrivals.close_slot(0);  // The run outlasts its trace.
  }
  if (batch.arrivals.slots() == 0) {
    return;
  }
  const std::optional<SlotRange>& traced = config_.timeline_slots;
  batch.is_traced = traced && next_slot_ >= traced->first && next_slot_ <= traced->last;
  batch.is_timed = config_.hardware && next_slot_ >= config_.warmup;
  batch.fault = {};
  const bool is_faulty = config_.fault && config_.fault->slot == next_slot_;
  if (is_faulty) {
    drain();
    direct::Engine preview = config_.scheduler->direct_engine(config_.settings, engine_.state());
    batch.fault = config_.scheduler->aim_fault(config_.fault->kind, config_.settings, next_slot_,
                                               preview.step(next_slot_, batch.arrivals[0]));
  }
  engine_.submit(batch);
  ++submitted_;
  next_slot_ += batch.arrivals.slots();
  if (is_faulty) {
    drain();  // So that the error is this slot's, and not a later consequence.
  }
}

void Driver::retire_batch() {
  const Batch& batch = batches_[retired_ % depth_];
  const bool is_measured = batch.first >= config_.warmup;
  engine_.await();
  for (std::size_t index = 0; index < batch.arrivals.slots(); ++index) {
    const Slot slot = batch.first + index;
    const std::span<const Arrival> arrivals = batch.arrivals[index];
    const SlotOutcome& outcome = engine_.outcome(batch, index);
    if (verifier_) {
      verifier_->check(batch.first, batch.arrivals, index, outcome);
      ++statistics_.verified_slots;
    }
    require_conserved(slot, statistics_.queued, arrivals.size(), outcome);
    statistics_.record(outcome, arrivals, is_measured);
    if (flows_ != nullptr) {
      flows_->record(slot, outcome.departures, outcome.delays, outcome.dropped, is_measured);
    }
    if (recorder_.is_active()) {
      recorder_.add(slot, arrivals, outcome.matching);
    }
  }
  if (is_measured) {
    statistics_.record_measured_arrivals(batch.arrivals);
  }
  engine_.retire(is_measured ? &statistics_.cost : nullptr, messages_);
  use_messages(batch);
  ++retired_;
  show_progress();
  if (statistics_.queued > config_.max_queued && statistics_.slots % batch_slots_ == 0 &&
      statistics_.slots != end_) {
    result_.ending = Ending::kOverloaded;
    throw system_failure(
        "stopped after {} slots with {} cells queued, above the limit of {}: lower the load, or "
        "raise --max-queued",
        statistics_.slots, statistics_.queued, config_.max_queued);
  }
}

void Driver::use_messages(const Batch& batch) {
  if (batch.is_timed) {
    std::vector<Slot> deciding;
    for (Slot slot = batch.first; slot < batch.first + batch.arrivals.slots(); ++slot) {
      if (slot % config_.settings.decision_slots == 0) {
        deciding.push_back(slot);
      }
    }
    result_.hardware_time->add(deciding, messages_);
  }
  if (batch.is_traced) {
    std::ranges::move(messages_, std::back_inserter(result_.timeline));
  }
  messages_.clear();
}

void Driver::drain() {
  while (retired_ != submitted_) {
    retire_batch();
  }
}

void Driver::save_checkpoint(const std::string& path) {
  drain();
  Checkpoint checkpoint{options_to_keep(config_, next_slot_), statistics_, engine_.state()};
  ByteWriter traffic(checkpoint.traffic);
  source_.save(traffic);
  checkpoint.recorded = recorder_.sync();
  checkpoint.seconds = seconds();
  statistics_.save_sections(checkpoint.sections);
  if (result_.hardware_time) {
    ByteWriter section(checkpoint.sections[HardwareTime::kSection]);
    result_.hardware_time->save(section);
  }
  if (flows_ != nullptr) {
    ByteWriter section(checkpoint.sections[traffic::FlowTracker::kSection]);
    flows_->save(section);
  }
  write_checkpoint(path, checkpoint);
  checkpoint_slot_ = next_slot_;
  checkpoint_time_ = Clock::now();
  log_.detail(fmt::format("checkpoint after {} slots", next_slot_));
}

}  // namespace serenade::emulator
