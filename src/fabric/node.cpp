#include "fabric/node.hpp"

#include <algorithm>

#include "core/errors.hpp"
#include "fabric/relay.hpp"

namespace serenade::fabric {

Node::Node(const Settings& settings, const Recipe& recipe, const Placement& placement, int rank,
           Link& link)
    : site_({settings, recipe.starter}, placement, rank, recipe.is_sampled),
      post_(link, rank, placement.ranks()),
      program_(site_, post_),
      rule_(recipe.rule) {
  recipe.family(program_);
  if (!settings.bypass && placement.is_split()) {
    program_.add<RelayClose>();
  }
  site_.rounds_used.resize((program_.rounds() + 63) / 64);
}

void Node::begin_slot(Slot slot, std::span<const Arrival> arrivals) {
  site_.context.begin_slot(slot, rule_);
  std::fill(site_.rounds_used.begin(), site_.rounds_used.end(), 0);
  site_.originated = {};
  post_.relays_sent = 0;
  post_.relays_passed = 0;
  has_started_ = true;
  step_ = 0;

  for (protocol::InputPort& input : site_.inputs) {
    protocol::begin_slot(input);
  }
  for (protocol::OutputPort& output : site_.outputs) {
    protocol::begin_slot(output);
  }
  const Port first = site_.tallies[kInput].range.first;
  const bool prefetches = site_.queues.is_mapped();
  for (std::size_t i = 0; i < arrivals.size(); ++i) {
    if (const std::size_t ahead = i + QueueBank::kLookAhead;
        prefetches && ahead < arrivals.size()) {
      site_.queues.prefetch(arrivals[ahead].input, arrivals[ahead].output);
    }
    protocol::arrive(site_.context, site_.inputs[arrivals[i].input - first], arrivals[i].output);
  }
  while (const std::optional<ByteView> packet = post_.take_relay(short_slot())) {
    program_[header_of(*packet).step].relay(header_of(*packet), payload_of(*packet));
  }
}

bool Node::advance() {
  for (; step_ < program_.size(); ++step_, ++progress_) {
    Step& step = program_[step_];
    if (!is_step_open_) {
      is_step_open_ = true;
      step.begin();
    }
    while (const std::optional<ByteView> packet =
               post_.take(short_slot(), static_cast<std::uint16_t>(step_))) {
      step.accept(header_of(*packet), payload_of(*packet));
    }
    if (!step.try_finish()) {
      return false;
    }
    is_step_open_ = false;
  }
  return true;
}

void Node::receive(ByteView packet) {
  ++progress_;
  const Header header = header_of(packet);
  const auto slots_ahead = static_cast<std::int32_t>(header.slot - short_slot());
  const bool is_relay = header.kind == PacketKind::kRelay;
  const bool is_due = has_started_ && slots_ahead <= 0;
  if (is_due &&
      (slots_ahead < 0 || step_ == program_.size() || (header.step < step_ && !is_relay))) {
    throw mismatch_error("{}", describe_stray(header));
  }
  if (is_due && is_relay) {
    program_[header.step].relay(header, payload_of(packet));
  } else if (is_due && header.step == step_ && is_step_open_) {
    program_[step_].accept(header, payload_of(packet));
  } else {
    post_.hold(packet);
  }
}

std::string Node::describe_stray(Header header) const {
  const Slot slot = site_.context.slot + static_cast<std::int32_t>(header.slot - short_slot());
  return fmt::format("slot {}, {}: {} got a message that no port expects", slot,
                     program_[header.step].name(), site_.placement.role_of(site_.rank));
}

std::string Node::waiting_for() const {
  const Step& step = program_[step_];
  return fmt::format("slot {}, {}: {}", site_.context.slot, step.name(), step.waiting_for());
}

std::optional<std::string> Node::leftover() const {
  const std::optional<Header> header = post_.any_held();
  return header ? std::optional(describe_stray(*header)) : std::nullopt;
}

void Node::save(SwitchState& state) const {
  for (const protocol::InputPort& input : site_.inputs) {
    state.matching[input.id] = input.green;
    state.input_memory[input.id] = input.pointer;
    state.queues[input.id] = site_.queues.save(input.id);
  }
  for (const protocol::OutputPort& output : site_.outputs) {
    state.output_memory[output.id] = output.pointer;
  }
}

void Node::restore(const SwitchState& state) {
  for (protocol::InputPort& input : site_.inputs) {
    input.green = state.matching[input.id];
    input.pointer = static_cast<ShortPort>(state.input_memory[input.id]);
    site_.queues.restore(input.id, state.queues[input.id]);
  }
  for (protocol::OutputPort& output : site_.outputs) {
    output.pointer = static_cast<ShortPort>(state.output_memory[output.id]);
  }
  for (protocol::Controller& controller : site_.controllers) {
    controller.green = state.matching;
  }
}

}  // namespace serenade::fabric
