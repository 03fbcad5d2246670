#include "schedulers/serena/ports/hosted_ports.hpp"

#include <numeric>

#include "core/tuning/lanes.hpp"
#include "fabric/rounds/handover.hpp"
#include "schedulers/serena/notes.hpp"

namespace serenade::serena {

static_assert(KnowledgeTable::kSpare >= MetInputs::kGroup);

HostedPorts::HostedPorts(fabric::Program& program, const Variant& variant, bool moves_cells)
    : wires_(program.wires),
      switch_(program.inputs),
      variant_(variant),
      moves_cells_(moves_cells),
      input_store_(switch_.range.size()),
      output_store_(wires_.hosted(fabric::kOutput).size()),
      knowledge_(switch_.range.size(), wires_.settings.levels() + 1),
      met_(switch_.range.size(), wires_.settings.levels() + 1),
      trees_{TreeTable(switch_.range, wires_.settings.levels()),
             TreeTable(wires_.hosted(fabric::kOutput), wires_.settings.levels())},
      discovering_(switch_.range.size() + kLanes),
      flags_(std::max(switch_.range.size(), hosted(fabric::kOutput).size())),
      list_(flags_.size() + kLanes),
      unweighed_(switch_.range.size() + kLanes),
      context(wires_.settings),
      inputs{switch_.range, &switch_.queues, &knowledge_, &input_store_},
      outputs{wires_.hosted(fabric::kOutput), &output_store_},
      controllers(wires_.hosted(fabric::kController).size()) {
  fabric::allow_handover(program.wires);
  std::iota(inputs.green, inputs.green + inputs.range.size(), inputs.range.first);
  std::fill_n(inputs.red, inputs.range.size(), kNoPort);
  for (Controller& controller : controllers) {
    controller.best.resize(context.ports);
    controller.red.resize(context.ports);
    controller.green.resize(context.ports);
    controller.surplus.resize(context.ports);
    controller.green_owner.resize(context.ports);
    std::iota(controller.green.begin(), controller.green.end(), 0);
  }
}

void HostedPorts::begin_decision() {
  context.begin_slot(wires_.settings, wires_.slot, variant_.rule);
  knowledge_.form = context.plan.tracks_heavy_edges ? WalkForm::kWideWithHeavy : WalkForm::kWide;
  std::fill_n(outputs.longest, outputs.range.size(), 0);
  const PortRange range = inputs.range;
  std::fill_n(inputs.red, moves_cells_ ? range.size() : 0, kNoPort);
  Proposal* const proposed = inputs.proposed;
  if (variant_.starter != arrival_starter) {
    for (Port input = range.first; input < range.end; ++input) {
      proposed[input - range.first] = variant_.starter(context, input, {switch_.queues, input});
    }
    return;
  }
  std::fill_n(proposed, range.size(), Proposal{});
  const Length* length = switch_.newest_lengths();
  for (const Edge& edge : switch_.newest()) {
    Proposal& own = proposed[edge.input - range.first];
    own.output = edge.output;
    own.length = *length++;
  }
}

void HostedPorts::weigh_edges() {
  switch_.weigh_previous_matching();
  look_up_red_lengths();
  edge_bound_ = vectorized([count = std::size_t{inputs.range.size()}, red = flags_.data(),
                            green = switch_.matched_lengths.data(), red_weight = inputs.red_weight,
                            green_weight = inputs.green_weight] {
    Length any = 0;
    SERENADE_INDEPENDENT_STEPS
    for (std::size_t place = 0; place < count; ++place) {
      red_weight[place] = red[place];
      green_weight[place] = green[place];
      any |= red[place] | green[place];
    }
    return any;
  });
  // Only a rank with every port knows how heavy a walk can get.
  if (wires_.hands_over && wires_.fault.kind == fabric::Fault::Kind::kNone &&
      knowledge_.form == WalkForm::kWide &&
      !fabric::WeightRange(32).overflows(Weight{*edge_bound_} << context.levels)) {
    knowledge_.form = WalkForm::kPacked;
  }
}

void HostedPorts::look_up_red_lengths() {
  const InputColumns ports = inputs;
  const std::size_t count = ports.range.size();
  Length* const lengths = flags_.data();
  if (!switch_.queues.is_mapped()) {
    switch_.queues.lengths_of({ports.red, count}, lengths);
    return;
  }
  // A look-up here misses the cache, and an input knows the length of the queue that it proposed.
  Edge* next = unweighed_.data();
  for (std::size_t place = 0; place < count; ++place) {
    const InputPort self = ports[place];
    lengths[place] = self.proposed.length;
    *next = {shorten(self.id), shorten(self.red)};
    next += (self.red != self.proposed.output) | (self.proposed.length == 0);
  }
  const std::span<const Edge> edges(unweighed_.data(), next);
  switch_.queues.lengths_at(edges, list_.data());
  const Length* length = list_.data();
  for (const Edge& edge : edges) {
    lengths[edge.input - ports.range.first] = *length++;
  }
}

std::span<const Port> HostedPorts::list_places(const std::uint32_t* flags, bool of_zeros) {
  return {discovering_.data(),
          list_indices({flags, inputs.range.size()}, of_zeros, discovering_.data())};
}

void HostedPorts::end_decision(std::span<Port> matching) {
  vectorized([this, matching] {
    const InputColumns ports = inputs;
    Length* const lengths = switch_.matched_lengths.data();
    SERENADE_INDEPENDENT_STEPS
    for (std::size_t place = 0; place < matching.size(); ++place) {
      const InputPort self = ports[place];
      const Port is_red = 0 - static_cast<Port>(self.colour);
      const auto green = static_cast<Length>(self.green_weight);
      matching[place] = self.green ^= (self.green ^ self.red) & is_red;
      lengths[place] = green ^ ((green ^ static_cast<Length>(self.red_weight)) & is_red);
    }
  });
}

void HostedPorts::restore(std::span<const Port> matching) {
  std::copy_n(matching.begin() + inputs.range.first, inputs.range.size(), inputs.green);
  for (Controller& controller : controllers) {
    controller.green.assign(matching.begin(), matching.end());
  }
}

std::size_t HostedPorts::note_bytes() const {
  return variant_.rule == nullptr ? 0 : sizeof(Note);
}

void HostedPorts::write_notes(std::byte* notes) const {
  if (variant_.rule == nullptr) {
    return;
  }
  vectorized([this, notes = reinterpret_cast<Note*>(notes)] {
    const InputColumns ports = inputs;
    const Walks hops = ports.knowledge->learnt(0);
    const std::size_t count = ports.range.size();
    compiled_both_ways(is_packed(), [&] {
      SERENADE_INDEPENDENT_STEPS
      for (std::size_t place = 0; place < count; ++place) {
        const InputPort self = ports[place];
        const KnowledgeSet hop = hops.get(2 * place + kDown);
        notes[place].edge = hop.weight;
        notes[place].facts = Note::facts_of(hop.far(), self.iterations, self.has_halted,
                                            self.colour, self.search_moves);
      }
    });
  });
}

}  // namespace serenade::serena
