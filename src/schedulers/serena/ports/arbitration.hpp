// The search, the leaders' reports and the controller's broadcast, as one step.
//
// An input cannot know whether a search will visit it, but the broadcast follows every search, so
// it serves searches until the broadcast comes. The controller cannot know how many leaders will
// report, so each rank waits for its own leaders, and then sends their reports or says that it has
// none.
#pragma once

#include <string>
#include <vector>

#include "fabric/rounds/gathering.hpp"
#include "fabric/rounds/relay.hpp"
#include "schedulers/serena/ports/hosted_ports.hpp"
#include "schedulers/serena/ports/phases/decisions.hpp"
#include "schedulers/serena/ports/phases/search.hpp"

namespace serenade::serena {

class Arbitration final : public fabric::Step {
 public:
  Arbitration(const fabric::StepPlace& place, HostedPorts& ports, bool has_search);

  [[nodiscard]] unsigned rounds() const override { return broadcast_round() + 1 - round_; }
  [[nodiscard]] std::size_t phase_of(unsigned round) const override {
    return round_ + round < report_round()
               ? moves_.account.phase
               : (round_ + round == report_round() ? report_account_ : broadcast_account_).phase;
  }
  [[nodiscard]] std::string name() const override { return "search, report and broadcast"; }

  void begin() override;
  void accept(fabric::Header header, ByteView payload) override;
  bool try_finish() override { return gathering_.is_over(); }
  void relay(fabric::Header header, ByteView payload) override;
  [[nodiscard]] std::string waiting_for() const override;

 private:
  /// Search messages go one at a time.
  class Moves final : public fabric::MessageKind {
   public:
    Moves(fabric::Wires& wires, const Context& context);

    [[nodiscard]] fabric::Address destination(const std::byte* message) const override;
    [[nodiscard]] stats::PhaseCount price(const std::byte* message) const override;
    [[nodiscard]] std::string describe(const std::byte* message) const override;

   private:
    const Context& context_;
  };

  [[nodiscard]] unsigned search_round(unsigned hop) const { return round_ + hop * hop_rounds_; }
  [[nodiscard]] unsigned report_round() const { return search_round(most_moves_); }
  [[nodiscard]] unsigned broadcast_round() const { return report_round() + 1; }

  void start_cycles();
  void continue_searches(std::uint8_t hop, ByteView payload);
  /// Gives a search to its next input.
  void visit(const Search::Message& move, std::uint8_t hop);
  void follow(const InputPort& self, const Search::Turn& turn, std::uint8_t hop);
  void report(const InputPort& leader, Colour colour);
  /// Sends the searches' moves, and the reports once they are all there.
  void send_turns();
  void broadcast_if_due();
  void apply_broadcast(ByteView payload);

  HostedPorts& ports_;
  const Context& context_;
  unsigned hop_rounds_;
  unsigned most_moves_;
  Moves moves_;
  fabric::Account report_account_;
  fabric::Account broadcast_account_;
  fabric::Gathering gathering_;
  /// Among this rank's inputs.
  std::size_t leaders_ = 0;
  std::vector<Report::Message> reports_;
};

}  // namespace serenade::serena
