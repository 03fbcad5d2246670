#include "emulator/config/config.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <limits>

#include "core/errors.hpp"
#include "core/output_file.hpp"
#include "core/tuning/vectorize.hpp"
#include "emulator/config/run_options.hpp"
#include "traffic/options.hpp"

namespace serenade::emulator {
namespace {

constexpr Slot kDefaultSlots = 10'000;
constexpr Slot kDefaultMaxSlots = 20'000'000;
constexpr Slot kMaxSlots = Slot{1} << 62;
/// Queue lengths and cell indices have 32 bits, and the limit is checked between batches.
constexpr std::uint64_t kMaxQueued = 4'000'000'000;
constexpr unsigned kMaxDecisionSlots = 1'000'000;
constexpr Slot kMaxTimelineSlots = 1000;

Settings read_settings(const OptionReader& in) {
  Settings settings;
  settings.seed = in.integer("seed");
  settings.ties = in.text("ties") == "lowest" ? Ties::kLowest : Ties::kRandom;
  settings.weight_bits = static_cast<unsigned>(in.integer("weight-bits", 2, 64));
  if (in.has("buffer")) {
    settings.buffer = static_cast<Length>(in.integer("buffer", 1, kMaxQueued));
  }
  settings.decision_slots =
      static_cast<unsigned>(in.integer("decision-slots", 1, kMaxDecisionSlots));
  settings.bypass = !in.flag("no-bypass");
  return settings;
}

stats::Goal read_goal(const OptionReader& in, Slot warmup) {
  constexpr double kAny = std::numeric_limits<double>::max();
  const stats::Goal goal{
      in.number("precision", -kAny, kAny),
      in.has("max-slots") ? in.integer("max-slots", 1, kMaxSlots) : kDefaultMaxSlots};
  if (goal.precision <= 0 || goal.precision >= 1) {
    throw usage_error(
        "--precision is a share of the mean delay, above 0 and below 1, not {}{}", goal.precision,
        goal.precision >= 1 && goal.precision < 100
            ? fmt::format("; for {}%, give {:g}", goal.precision, goal.precision / 100)
            : "");
  }
  if (in.has("slots")) {
    throw usage_error(
        "--precision chooses the length of the run, so it cannot go with --slots; --max-slots sets "
        "a limit");
  }
  if (in.has("trace")) {
    throw usage_error(
        "--precision needs traffic that goes on for as long as it takes, and a --trace ends");
  }
  if (goal.max_slots <= warmup) {
    throw usage_error("--max-slots {} leaves no slot after --warmup {}", goal.max_slots, warmup);
  }
  return goal;
}

FaultPlan read_fault(const std::string& text) {
  constexpr std::array<std::string_view, 4> kKinds{"corrupt", "drop", "duplicate", "stall"};
  const std::size_t at = text.find('@');
  const auto* const kind = std::find(kKinds.begin(), kKinds.end(), text.substr(0, at));
  if (at == std::string::npos || kind == kKinds.end()) {
    throw usage_error(
        "--inject-fault takes corrupt, drop, duplicate or stall, then @ and a slot, not '{}'",
        text);
  }
  return {static_cast<fabric::Fault::Kind>(kind - kKinds.begin() + 1),
          parse_whole_number(text.substr(at + 1), "the slot of --inject-fault")};
}

SlotRange read_timeline_slots(const std::string& text) {
  const std::size_t dash = text.find('-');
  const Slot first = parse_whole_number(text.substr(0, dash), "--timeline-slots");
  const Slot last = dash == std::string::npos
                        ? first
                        : parse_whole_number(text.substr(dash + 1), "--timeline-slots");
  if (last < first || last - first >= kMaxTimelineSlots) {
    throw usage_error("--timeline-slots takes a rising range of at most {} slots, not '{}'",
                      kMaxTimelineSlots, text);
  }
  return {first, last};
}

}  // namespace

Config::Config(const Options& given) {
  check_vectors_variable();
  const OptionReader in(run_options(), given);
  options = in.values();
  scheduler = &schedulers::named(in.text("scheduler"));
  options.emplace("engine", scheduler->sends_messages() ? "messages" : "direct");
  uses_messages = options.at("engine") == "messages";
  settings = read_settings(in);
  settings.parameters = schedulers::read_parameters(*scheduler, in, given, options);
  traffic = traffic::read_spec(in, given);
  traffic::drop_unused_options(traffic, options);
  hardware = read_hardware(in, options);
  traffic.is_timed = hardware.has_value();
  cluster = read_cluster(in, options);

  warmup = in.integer("warmup", 0, kMaxSlots);
  if (in.has("precision")) {
    goal = read_goal(in, warmup);
    options["max-slots"] = std::to_string(goal->max_slots);
  } else if (in.has("max-slots")) {
    throw usage_error("--max-slots limits a run with --precision X; any other takes --slots");
  } else if (in.has("slots") || traffic.trace.empty()) {
    slots = in.has("slots") ? in.integer("slots", 1, kMaxSlots) : kDefaultSlots;
    options["slots"] = std::to_string(*slots);
  }
  traffic.slots = total_slots().value_or(0);

  verify = !in.flag("no-verify");
  if (in.has("inject-fault")) {
    fault = read_fault(in.text("inject-fault"));
  }
  stall_seconds = in.number("stall-timeout", 0.1, 1e9);
  max_queued = in.integer("max-queued", 1, kMaxQueued);

  checkpoint = in.text("checkpoint");
  if (in.has("checkpoint-every")) {
    checkpoint_every = in.integer("checkpoint-every", 1, kMaxSlots);
  }
  resume = in.text("resume");

  out = in.text("out");
  overwrite = in.flag("overwrite");
  label = in.text("label");
  json = in.flag("json");
  schedule_out = in.text("schedule-out");
  trace_out = in.text("trace-out");
  timeline = in.text("timeline");
  if (in.has("timeline-slots")) {
    timeline_slots = read_timeline_slots(in.text("timeline-slots"));
  }
  check_combination();
}

void Config::check_combination() const {
  if (uses_messages && !scheduler->sends_messages()) {
    throw usage_error("{} runs only with --engine direct", scheduler->name);
  }
  if (!uses_messages && !scheduler->central) {
    throw usage_error("{} has no central twin, so it runs only with --engine messages",
                      scheduler->name);
  }
  if (fault && !(uses_messages && scheduler->aim_fault)) {
    throw usage_error("--inject-fault spoils a discovery message, and {} sends none",
                      uses_messages ? scheduler->name.c_str() : "the direct engine");
  }
  if (settings.decision_slots != 1 && !scheduler->why_never_slow.empty()) {
    throw usage_error("--decision-slots does not apply to {}: {}", scheduler->name,
                      scheduler->why_never_slow);
  }
  if (fault && fault->slot % settings.decision_slots != 0) {
    throw usage_error("--inject-fault names slot {}, but decisions start at multiples of {}",
                      fault->slot, settings.decision_slots);
  }
  if (!uses_messages && (hardware || cluster)) {
    throw usage_error("--{} needs messages, and {} sends none",
                      hardware ? "hardware" : "simulate-ranks",
                      scheduler->sends_messages() ? "the direct engine" : scheduler->name.c_str());
  }
  if (fault && fault->kind == fabric::Fault::Kind::kCorrupt && !verify) {
    throw usage_error("--inject-fault corrupt tests the verification that --no-verify skips");
  }
  if (!timeline.empty() && !uses_messages) {
    throw usage_error("--timeline shows messages, and the direct engine sends none");
  }
  if (!schedule_out.empty() && !scheduler->has_schedule) {
    throw usage_error("--schedule-out does not apply to {}: it has no schedule", scheduler->name);
  }
  if (timeline_slots && timeline.empty()) {
    throw usage_error("--timeline-slots needs --timeline FILE");
  }
  if (checkpoint_every && checkpoint.empty()) {
    throw usage_error("--checkpoint-every needs --checkpoint FILE");
  }
}

void Config::set_scale(std::optional<traffic::CellScale> of_traffic) {
  scale = of_traffic || !hardware ? of_traffic : traffic.scale_or(traffic::kFlowScale);
  traffic::add_options_in_use(traffic, scale, options);
}

void Config::check_source(const traffic::Source& source) const {
  if (goal && source.is_series()) {
    throw usage_error(
        "--precision needs rates that stay the same, and {} is a series of matrices; give --slots",
        traffic.matrix);
  }
}

void Config::set_span(Slot first, std::optional<Slot> trace_length) {
  const std::optional<Slot> end = total_slots() ? total_slots() : trace_length;
  if (end && *end <= warmup) {
    throw usage_error("the trace has {} slots, which leaves none after --warmup {}", *end, warmup);
  }
  const auto require_in_run = [&](const char* option, Slot slot) {
    if (slot < first) {
      throw usage_error("--{} names slot {}, but the run resumes at slot {}", option, slot, first);
    }
    if (end && slot >= *end) {
      throw usage_error("--{} names slot {}, but the last slot is {}", option, slot, *end - 1);
    }
  };
  if (fault) {
    require_in_run("inject-fault", fault->slot);
  }
  if (!timeline.empty()) {
    const Slot measured = std::max(first, warmup);
    timeline_slots = timeline_slots.value_or(SlotRange{measured, measured});
    require_in_run(options.contains("timeline-slots") ? "timeline-slots" : "timeline",
                   timeline_slots->first);
  }
}

std::vector<std::string> Config::printing_options() const {
  std::vector<std::string> names;
  for (const char* name : {"schedule-out", "trace-out", "timeline"}) {
    if (options.contains(name) && is_standard_output(options.at(name))) {
      names.emplace_back(name);
    }
  }
  return names;
}

std::string Config::stop_checkpoint() const {
  return checkpoint.empty() ? (std::filesystem::path(out) / "checkpoint").string() : checkpoint;
}

void Config::set_ports(Port ports) {
  if (ports > scheduler->max_ports) {
    throw usage_error("{} takes at most {} ports, not {}", scheduler->name, scheduler->max_ports,
                      ports);
  }
  if (cluster) {
    (void)fabric::Placement(ports, cluster->ranks);
  }
  settings.ports = ports;
  options["ports"] = std::to_string(ports);
}

}  // namespace serenade::emulator
