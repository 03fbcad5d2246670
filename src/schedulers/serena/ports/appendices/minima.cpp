#include "schedulers/serena/ports/appendices/minima.hpp"

#include <cmath>
#include <cstddef>
#include <cstring>
#include <utility>

#include "schedulers/serena/ports/appendices/neighbours.hpp"

namespace serenade::serena {
namespace {

Wide total_of(std::span<const Sample> minima) {
  Wide total = 0;
  for (const Sample sample : minima) {
    total += value_of(sample);
  }
  return total;
}

void keep_least(std::span<Sample> own, std::span<const Sample> heard) {
  for (std::size_t index = 0; index < own.size(); ++index) {
    own[index] = std::min(own[index], heard[index]);
  }
}

/// For people: the minimum over edges of total weight W has a mean of 1/W.
std::string estimate_of(Colour colour, std::span<const Sample> minima) {
  const double weight = std::ldexp(static_cast<double>(minima.size()), kSamplePlaces) /
                        static_cast<double>(total_of(minima));
  return fmt::format("minima that put {} at {:.1f}", name_of(colour), weight);
}

Colour colour_on(const KnowledgeSet& set) {
  return set.side == kDown ? Colour::kRed : Colour::kGreen;
}

}  // namespace

void Minima::draw(const Context& context, const InputPort& self) {
  std::ranges::fill(of(self.id), kInfinite);
  lower_to_samples(context.samples, self.id, Colour::kRed, self.red_weight,
                   of(self.id, Colour::kRed));
  lower_to_samples(context.samples, self.id, Colour::kGreen, self.green_weight,
                   of(self.id, Colour::kGreen));
}

void Minima::decide(const InputPort& self) {
  const bool is_red = total_of(of(self.id, Colour::kRed)) <= total_of(of(self.id, Colour::kGreen));
  self.colour = is_red ? Colour::kRed : Colour::kGreen;
}

SampleCarrier::SampleCarrier(const fabric::StepPlace& place, const Format& format,
                             HostedPorts& ports, std::shared_ptr<Minima> minima)
    : Carrier(place, format.phase, format.route,
              format.head_bytes + format.samples * sizeof(Sample), format.to_offset),
      ports_(ports),
      minima_(std::move(minima)),
      head_bytes_(format.head_bytes) {}

void SampleCarrier::open(std::size_t messages) {
  outbox_ = wires_.outbox.room_for<std::byte>(messages * bytes);
  wires_.senders.clear();
  posted_ = 0;
  cost_ = {};
  expected_ = 0;
}

void SampleCarrier::post(Port from, const void* head, std::span<const Sample> samples) {
  std::byte* const message = outbox_ + bytes * posted_++;
  std::memcpy(message, head, head_bytes_);
  std::memcpy(message + head_bytes_, samples.data(), samples.size_bytes());
  cost_ += price(message);
  wires_.ledger.count_at({fabric::kInput, from});
  if (needs_senders()) {
    wires_.senders.push_back({fabric::kInput, from});
  }
}

void SampleCarrier::expect(Port input, unsigned messages) {
  fabric::Tally& tally = wires_.ledger.tallies[fabric::kInput];
  tally.due[input - tally.range.first] = static_cast<std::int32_t>(messages);
  wires_.ledger.count_at({fabric::kInput, input}, messages);
  expected_ += messages;
}

void SampleCarrier::send_posted() {
  wires_.ledger.book(account, round_, cost_);
  dispatch({outbox_, posted_ * bytes}, expected_);
}

// Headers, heads and messages are all multiples of a sample's size, so the samples are aligned.
std::span<const Sample> SampleCarrier::samples_in(const std::byte* message) const {
  return {reinterpret_cast<const Sample*>(message + head_bytes_),
          (bytes - head_bytes_) / sizeof(Sample)};
}

Context SampleCarrier::now() const {
  Context context = ports_.context;
  context.level = level_;
  return context;
}

NeighboursMinima::NeighboursMinima(const fabric::StepPlace& place, HostedPorts& ports,
                                   const std::shared_ptr<Minima>& minima)
    : SampleCarrier(
          place, {"minima", kAlongCycles, sizeof(Head), offsetof(Head, to), 2 * minima->samples()},
          ports, minima) {}

void NeighboursMinima::begin() {
  const Port inputs = ports_.inputs.range.size();
  open(2 * inputs);
  for (Port place = 0; place < inputs; ++place) {
    const InputPort self = ports_.inputs[place];
    for (const Side side : {kDown, kUp}) {
      const Head head{neighbour(self, side), 0};
      post(self.id, &head, minima_->of(self.id));
    }
    expect(self.id, 2);
  }
  send_posted();
}

void NeighboursMinima::deliver(ByteView messages) {
  for (std::size_t at = 0; at < messages.size(); at += bytes) {
    const fabric::Address to = destination(&messages[at]);
    count_receipt(to);
    keep_least(minima_->of(to.index), samples_in(&messages[at]));
  }
}

stats::PhaseCount NeighboursMinima::price(const std::byte* message) const {
  return {1, kSampleBits * samples_in(message).size()};
}

std::string NeighboursMinima::describe(const std::byte* message) const {
  const std::span<const Sample> both = samples_in(message);
  return fmt::format("{}, and {}", estimate_of(Colour::kRed, both.last(minima_->samples())),
                     estimate_of(Colour::kGreen, both.first(minima_->samples())));
}

DiscoveredMinima::DiscoveredMinima(const fabric::StepPlace& place, HostedPorts& ports,
                                   const std::shared_ptr<Minima>& minima)
    : SampleCarrier(place,
                    {LaterIteration::kPhase, LaterIteration::kTraits.route, sizeof(KnowledgeSet),
                     offsetof(KnowledgeSet, to), minima->samples()},
                    ports, minima) {}

void DiscoveredMinima::begin() {
  const Context context = now();
  const auto explorers = ports_.view<LaterIteration, fabric::kInput>(context);
  open(2 * ports_.discovering().size());
  for (const Port place : ports_.discovering()) {
    const Explorer self = explorers[place];
    const Port id = ports_.inputs[place].id;
    std::array<KnowledgeSet, fabric::kDefaultFanOut> sets;
    Outbox<KnowledgeSet> out(sets.data(), 0);
    LaterIteration::send(context, self, out);
    for (const KnowledgeSet& set : std::span(sets.data(), out.size())) {
      post(id, &set, minima_->of(id, colour_on(set)));
    }
    expect(id, LaterIteration::expects(context, self));
  }
  send_posted();
}

void DiscoveredMinima::deliver(ByteView messages) {
  const Context context = now();
  const auto explorers = ports_.view<LaterIteration, fabric::kInput>(context);
  const Port first = wires_.hosted(fabric::kInput).first;
  for (std::size_t at = 0; at < messages.size(); at += bytes) {
    const auto set = fabric::load<KnowledgeSet>(&messages[at]);
    count_receipt({fabric::kInput, set.to});
    LaterIteration::receive(context, explorers[set.to - first], set);
    keep_least(minima_->of(set.to, colour_on(set)), samples_in(&messages[at]));
  }
}

void DiscoveredMinima::conclude() {
  ports_.conclude<LaterIteration>(now());
}

stats::PhaseCount DiscoveredMinima::price(const std::byte* message) const {
  stats::PhaseCount sum{1, kSampleBits * samples_in(message).size()};
  fabric::add_price<LaterIteration>(ports_.context,
                                    fabric::WeightRange(wires_.settings.weight_bits),
                                    fabric::load<KnowledgeSet>(message), sum);
  return sum;
}

std::string DiscoveredMinima::describe(const std::byte* message) const {
  const auto set = fabric::load<KnowledgeSet>(message);
  return fmt::format("walk {} {}, red minus green {}, {}", set.side == kDown ? "down to" : "from",
                     set.far(), set.weight, estimate_of(colour_on(set), samples_in(message)));
}

}  // namespace serenade::serena
