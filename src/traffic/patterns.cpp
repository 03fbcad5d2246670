#include "traffic/patterns.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "core/format.hpp"
#include "core/random.hpp"
#include "core/tuning/vectorize.hpp"
#include "traffic/choice.hpp"
#include "traffic/random/halves.hpp"

namespace serenade::traffic {
namespace {

/// In the order of traffic_names().
enum class Shape : std::uint8_t { kUniform, kQuasiDiagonal, kLogDiagonal, kDiagonal, kHot };

constexpr Port scale(std::uint32_t bits, Port bound) {
  return static_cast<Port>((std::uint64_t{bits} * bound) >> 32);
}

template <Shape kShape>
[[gnu::always_inline]] inline Port output_of(Port input, std::uint32_t bits, Port ports) {
  Port offset = 0;
  if constexpr (kShape == Shape::kUniform) {
    return scale(bits, ports);
  } else if constexpr (kShape == Shape::kQuasiDiagonal) {
    offset = (1 + scale(bits << 1, ports - 1)) & (0 - (bits >> 31));
  } else if constexpr (kShape == Shape::kLogDiagonal) {
    // A geometric number modulo N is still proportional to 2^-offset. The reciprocal is exact for
    // numbers below 32, and unlike a division it vectorises.
    const auto zeros = static_cast<Port>(std::countl_zero(bits | 1));
    offset = zeros - ((zeros * (0x10000 / ports + 1)) >> 16) * ports;
  } else {
    offset = bits < 0x55555555 ? 1 : 0;
  }
  const Port output = input + offset;
  return output >= ports ? output - ports : output;
}

/// One random word per input: its high half decides the arrival, its low half the output.
template <Shape kShape>
void draw_slot(RandomStream stream, std::uint32_t highest, Port ports, Port* outputs) {
  const auto draw = [=](Port input, std::uint32_t high, std::uint32_t low) {
    return (high > highest ? kNoPort : 0) | output_of<kShape>(input, low, ports);
  };
  // Only AVX2 gains by a pass of its own for the random numbers.
  if (vectors_in_use != Vectors::kAvx2) {
    for (std::size_t input = 0; input < ports; ++input) {
      const std::uint64_t bits = stream[input];
      outputs[input] = draw(static_cast<Port>(input), static_cast<std::uint32_t>(bits >> 32),
                            static_cast<std::uint32_t>(bits));
    }
    return;
  }
  constexpr Port kAtOnce = 256;
  std::array<std::uint32_t, kAtOnce> high;
  std::array<std::uint32_t, kAtOnce> low;
  for (Port first = 0; first < ports; first += kAtOnce) {
    const Port count = std::min(kAtOnce, ports - first);
    draw_halves(stream, first, {high.data(), count}, low.data());
    Port* const part = outputs + first;
    for (Port at = 0; at < count; ++at) {
      part[at] = draw(first + at, high[at], low[at]);
    }
  }
}

template <Shape kShape>
class Pattern final : public Demand {
 public:
  Pattern(Port ports, double load)
      : ports_(ports),
        load_(load),
        highest_(static_cast<std::uint32_t>(std::ceil(load * 0x1p32) - 1)) {}

  [[nodiscard]] Port ports() const override { return ports_; }
  [[nodiscard]] std::string description() const override {
    return fmt::format("{} traffic", pattern_names()[static_cast<std::size_t>(kShape)]);
  }
  [[nodiscard]] double cells_per_slot() const override { return load_ * ports_; }
  [[nodiscard]] double rate(Port /*input*/) const override { return load_; }
  [[nodiscard]] Port destination(Port input, std::uint64_t bits) const override {
    return output_of<kShape>(input, static_cast<std::uint32_t>(bits), ports_);
  }
  void draw(std::uint64_t seed, Slot slot, std::span<Port> outputs) const override {
    const RandomStream stream(seed, Purpose::kArrival, slot);
    vectorized([stream, highest = highest_, ports = ports_, first = outputs.data()] {
      draw_slot<kShape>(stream, highest, ports, first);
    });
  }

 private:
  Port ports_;
  double load_;
  std::uint32_t highest_;  // the highest 32-bit draw that is an arrival
};

/// A share of the cells goes to output 0, and the rest to any output, 0 included.
class Hotspot final : public Demand {
 public:
  Hotspot(Port ports, double load, double share)
      : ports_(ports),
        share_(share),
        rate_(load / (ports * share + (1 - share))),
        arrives_(static_cast<std::uint64_t>(rate_ * 0x1p63)),
        is_hot_(static_cast<std::uint64_t>(share * 0x1p32)) {}

  [[nodiscard]] Port ports() const override { return ports_; }
  [[nodiscard]] std::string description() const override {
    return fmt::format("hotspot traffic ({:g}% to output 0, the rest uniform)", 100 * share_);
  }
  [[nodiscard]] double cells_per_slot() const override { return rate_ * ports_; }
  [[nodiscard]] double rate(Port /*input*/) const override { return rate_; }
  [[nodiscard]] Port destination(Port /*input*/, std::uint64_t bits) const override {
    return bits >> 32 < is_hot_ ? 0 : scale(static_cast<std::uint32_t>(bits), ports_);
  }
  void draw(std::uint64_t seed, Slot slot, std::span<Port> outputs) const override {
    const RandomStream arrivals(seed, Purpose::kArrival, slot);
    const RandomStream destinations(seed, Purpose::kDestination, slot);
    for (Port input = 0; input < ports_; ++input) {
      outputs[input] =
          arrivals[input] >> 1 < arrives_ ? destination(input, destinations[input]) : kNoPort;
    }
  }

 private:
  Port ports_;
  double share_;
  double rate_;            // of each input, at which output 0 carries the load
  std::uint64_t arrives_;  // the rate on a scale of 2^63
  std::uint64_t is_hot_;   // the share on a scale of 2^32
};

}  // namespace

std::vector<std::string> pattern_names() {
  return {"uniform", "quasi-diagonal", "log-diagonal", "diagonal"};
}

std::vector<std::string> traffic_names() {
  std::vector<std::string> names = pattern_names();
  names.emplace_back(kHotspot);
  return names;
}

std::unique_ptr<Demand> make_pattern(const Spec& spec, Port ports) {
  const double load = spec.load;
  switch (choose<Shape>("--traffic", spec.pattern, traffic_names())) {
    case Shape::kHot:
      return std::make_unique<Hotspot>(ports, load,
                                       spec.hotspot_share.value_or(kDefaultHotspotShare));
    case Shape::kUniform:
      return std::make_unique<Pattern<Shape::kUniform>>(ports, load);
    case Shape::kQuasiDiagonal:
      return std::make_unique<Pattern<Shape::kQuasiDiagonal>>(ports, load);
    case Shape::kLogDiagonal:
      return std::make_unique<Pattern<Shape::kLogDiagonal>>(ports, load);
    case Shape::kDiagonal:
      break;
  }
  return std::make_unique<Pattern<Shape::kDiagonal>>(ports, load);
}

}  // namespace serenade::traffic
