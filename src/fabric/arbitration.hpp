// The search, the leaders' reports and the controller's broadcast, as one step.
//
// An input cannot know whether a search will visit it, but the broadcast follows every search, so
// it serves searches until the broadcast comes. The controller cannot know how many leaders will
// report, so each rank tells it how many it hosts; with none at all, it says that nothing is
// coming.
#pragma once

#include "fabric/step.hpp"
#include "protocol/decisions.hpp"
#include "protocol/search.hpp"

namespace serenade::fabric {

class Arbitration final : public Step {
 public:
  explicit Arbitration(const StepPlace& place);

  [[nodiscard]] unsigned rounds() const override { return broadcast_round() + 1 - round_; }
  [[nodiscard]] std::string name() const override { return "search, report and broadcast"; }

  void begin() override;
  void accept(Header header, ByteView payload) override;
  bool try_finish() override;
  void relay(Header header, ByteView payload) override;
  [[nodiscard]] std::string waiting_for() const override;

 private:
  [[nodiscard]] unsigned search_round(unsigned hop) const { return round_ + hop * hop_rounds_; }
  [[nodiscard]] unsigned report_round() const { return search_round(site_.context.levels); }
  [[nodiscard]] unsigned broadcast_round() const { return report_round() + 1; }

  void start_cycles();
  void continue_searches(std::uint8_t hop, ByteView payload);
  void follow(const protocol::InputPort& self, const protocol::Search::Turn& turn,
              std::uint8_t hop);
  void report(const protocol::InputPort& leader, Colour colour);
  void send_turns();
  void collect_reports(ByteView payload);
  void broadcast();
  void apply_broadcast(ByteView payload);

  unsigned hop_rounds_;
  std::vector<protocol::Report::Message> reports_;
  bool awaits_broadcast_ = false;
  // On the controller's rank.
  bool owes_broadcast_ = false;
  int missing_ranks_ = 0;
  std::size_t leaders_ = 0;
};

}  // namespace serenade::fabric
