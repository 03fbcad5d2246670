// The rounds that carry minima of samples. Their messages' size is known only at run time.
#pragma once

#include <memory>
#include <vector>

#include "schedulers/serena/appendices/draws.hpp"
#include "schedulers/serena/ports/hosted_ports.hpp"

namespace serenade::serena {

/// For each hosted input, the least samples that it has heard of: M green ones, then M red ones.
class Minima {
 public:
  Minima(PortRange inputs, unsigned samples)
      : first_(inputs.first), samples_(samples), table_(2 * samples_ * inputs.size()) {}

  [[nodiscard]] std::size_t samples() const { return samples_; }
  [[nodiscard]] std::span<Sample> of(Port input) {
    return std::span(table_).subspan(2 * samples_ * (input - first_), 2 * samples_);
  }
  [[nodiscard]] std::span<Sample> of(Port input, Colour colour) {
    return of(input).subspan(samples_ * static_cast<unsigned>(colour), samples_);
  }

  /// An input starts from the samples of its own two edges.
  void draw(const Context& context, const InputPort& self);
  /// The heavier colour has the smaller minima.
  void decide(const InputPort& self);

 private:
  Port first_;
  std::size_t samples_;
  std::vector<Sample> table_;
};

/// A round among the inputs whose every message is a head and then samples.
class SampleCarrier : public fabric::Carrier {
 protected:
  struct Format {
    std::string_view phase;
    fabric::Route route;
    std::size_t head_bytes;
    std::size_t to_offset;
    std::size_t samples;
  };

  SampleCarrier(const fabric::StepPlace& place, const Format& format, HostedPorts& ports,
                std::shared_ptr<Minima> minima);

  /// A round is `open`, then `post` and `expect` for its ports, then `send_posted`.
  void open(std::size_t messages);
  void post(Port from, const void* head, std::span<const Sample> samples);
  void expect(Port input, unsigned messages);
  void send_posted();

  [[nodiscard]] std::span<const Sample> samples_in(const std::byte* message) const;
  [[nodiscard]] Context now() const;

  HostedPorts& ports_;
  std::shared_ptr<Minima> minima_;

 private:
  std::size_t head_bytes_;
  std::byte* outbox_ = nullptr;
  std::size_t posted_ = 0;
  stats::PhaseCount cost_;
  std::int64_t expected_ = 0;
};

/// mix-min: each input sends all its minima to both neighbours.
class NeighboursMinima final : public SampleCarrier {
 public:
  NeighboursMinima(const fabric::StepPlace& place, HostedPorts& ports,
                   const std::shared_ptr<Minima>& minima);

  void begin() override;
  [[nodiscard]] stats::PhaseCount price(const std::byte* message) const override;
  [[nodiscard]] std::string describe(const std::byte* message) const override;

 private:
  struct Head {
    ShortPort to;
    std::uint16_t unused;
  };

  void deliver(ByteView messages) override;
};

/// min-serenade: a LaterIteration whose knowledge sets carry minima. Either walk ends up covering
/// the cycle, so the one downstream has the red minima and the one from upstream the green.
class DiscoveredMinima final : public SampleCarrier {
 public:
  DiscoveredMinima(const fabric::StepPlace& place, HostedPorts& ports,
                   const std::shared_ptr<Minima>& minima);

  void begin() override;
  [[nodiscard]] stats::PhaseCount price(const std::byte* message) const override;
  [[nodiscard]] std::string describe(const std::byte* message) const override;

 private:
  void deliver(ByteView messages) override;
  void conclude() override;
};

}  // namespace serenade::serena
