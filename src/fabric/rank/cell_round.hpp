// The last round of every slot: each matched input sends its output a cell, or an idle mark.
#pragma once

#include <bit>
#include <vector>

#include "fabric/rounds/carrier.hpp"
#include "fabric/rounds/program.hpp"

namespace serenade::fabric {

class CellRound final : public Carrier {
 public:
  CellRound(const StepPlace& place, Inputs& inputs, Ports& ports);

  void begin() override;

  // Once it has ended.
  /// By place among the hosted inputs: the output that it sent to, or kNoPort.
  [[nodiscard]] std::span<const Port> matching() const { return matching_; }
  /// The cells that reached this rank's outputs, and how long each had waited.
  [[nodiscard]] std::span<const Edge> departures() const { return {departures_.data(), departed_}; }
  [[nodiscard]] std::span<const Slot> delays() const { return {delays_.data(), departed_}; }

  /// The cell itself is the switch's payload, and no cost of scheduling.
  [[nodiscard]] stats::PhaseCount price(const std::byte* /*message*/) const override {
    return {1, 1};
  }
  [[nodiscard]] std::string describe(const std::byte* message) const override;

 private:
  struct Cell {
    [[nodiscard]] Edge edge() const { return std::bit_cast<Edge>(static_cast<Port>(ports)); }
    [[nodiscard]] Port from() const { return ports & 0xffffU; }
    /// Beyond every port if the input is not matched.
    [[nodiscard]] std::size_t to() const { return ports >> 16; }

    /// Its arrival slot, or kIdle.
    Slot arrival;
    /// The input below the output, in one word that a loop can write with vector instructions.
    std::uint64_t ports;
  };

  std::span<Cell> fill_outbox();
  std::int64_t expect_cells();
  void deliver(ByteView messages) override;
  [[noreturn, gnu::cold]] void reject_second(const Cell& cell, Port earlier) const;

  Inputs& inputs_;
  Ports& ports_;
  std::span<const Port> matching_;
  /// The heads that the hosted inputs take, and how long each has waited.
  std::vector<Edge> heads_;
  std::vector<Slot> waits_;
  /// By place among the hosted outputs: the input that it has heard from, or kNoPort.
  std::vector<Port> senders_;
  std::vector<Edge> departures_;
  std::vector<Slot> delays_;
  std::size_t departed_ = 0;
};

}  // namespace serenade::fabric
