// The family's ports on one rank, and how each kind of round reaches them.
#pragma once

#include <concepts>
#include <optional>
#include <vector>

#include "core/tuning/lanes.hpp"
#include "core/tuning/vectorize.hpp"
#include "schedulers/serena/ports/layout/columns.hpp"
#include "schedulers/serena/ports/layout/met_inputs.hpp"
#include "schedulers/serena/ports/layout/tree_table.hpp"
#include "schedulers/serena/ports/phases/broker.hpp"
#include "schedulers/serena/ports/phases/discovery.hpp"

namespace serenade::serena {

class HostedPorts final : public fabric::Ports {
 public:
  using Context = serena::Context;

  /// Without `moves_cells`, the caller gives the inputs their edges, and a slot is only the merge.
  HostedPorts(fabric::Program& program, const Variant& variant, bool moves_cells);
  HostedPorts(const HostedPorts&) = delete;
  HostedPorts& operator=(const HostedPorts&) = delete;

  [[nodiscard]] Cells cells() const override {
    return moves_cells_ ? Cells::kOneEach : Cells::kNone;
  }
  void begin_decision() override;
  void end_decision(std::span<Port> matching) override;
  [[nodiscard]] bool sets_lengths() const override { return true; }
  void restore(std::span<const Port> matching) override;
  /// Central SERENA pairs N inputs, and walks N edges.
  [[nodiscard]] unsigned controller_steps() const override {
    return variant_.rule == nullptr ? 2 * context.ports : 0;
  }
  [[nodiscard]] std::size_t note_bytes() const override;
  void write_notes(std::byte* notes) const override;

  /// The places in `inputs` of those that have not halted.
  [[nodiscard]] std::span<const Port> discovering() const {
    return {discovering_.data(), discovering_count_};
  }

  // An Exchange uses these as it does those of fabric::PortArrays.

  [[nodiscard]] PortRange hosted(fabric::Role role) const { return wires_.hosted(role); }

  /// Where one rank has every port: whether some walk of this round can be too heavy for a message.
  [[nodiscard]] bool may_overflow(const Context& now) const {
    return !edge_bound_ ||
           fabric::WeightRange(now.weight_bits()).overflows(Weight{*edge_bound_} << now.level);
  }

  template <typename R, fabric::Role kRole>
  auto view(const Context& now) {
    if constexpr (kRole == fabric::kController) {
      return controllers.data();
    } else if constexpr (std::derived_from<R, Discovery> && kRole == fabric::kInput) {
      return Explorers{knowledge_.learnt(now.level == 0 ? 0 : now.level - 1), knowledge_.heard(),
                       knowledge_.learnt(now.level), met_.meetings()};
    } else if constexpr (std::derived_from<R, RankTree>) {
      return trees_[kRole].level(now, std::get<kRole>(std::tie(inputs, outputs)),
                                 hosted(kRole).first);
    } else {
      return std::get<kRole>(std::tie(inputs, outputs));
    }
  }

  template <typename R, fabric::Role kRole, typename Visit>
  __attribute__((always_inline)) void for_each(const Context& now, Visit visit) {
    if constexpr (std::derived_from<R, LaterIteration>) {
      const std::span<const Port> places = discovering();
      compiled_both_ways(is_packed(), [&] {
        for (std::size_t i = 0; i < places.size(); ++i) {
          visit(std::size_t{places[i]});
        }
      });
    } else if constexpr (std::derived_from<R, RankTree>) {
      TreeTable::for_each(now, hosted(kRole), visit);
    } else if constexpr (std::derived_from<R, FirstIteration>) {
      compiled_both_ways(is_packed(), [&] { fabric::for_each_place(hosted(kRole).size(), visit); });
    } else {
      fabric::for_each_place(hosted(kRole).size(), visit);
    }
  }

  /// The places of the ports for which R::sends holds, until the next call.
  template <typename R, fabric::Role kRole>
  std::span<const Port> senders() {
    const std::size_t count = hosted(kRole).size();
    vectorized([count, sends = flags_.data(), &ports = std::get<kRole>(std::tie(inputs, outputs))] {
      SERENADE_INDEPENDENT_STEPS
      for (std::size_t place = 0; place < count; ++place) {
        sends[place] = R::sends(ports[place]) ? 1 : 0;
      }
    });
    return {list_.data(), list_indices({flags_.data(), count}, false, list_.data())};
  }

  template <typename R>
  void conclude(const Context& now) {
    if constexpr (std::derived_from<R, Discovery>) {
      conclude_discovery<R>(now);
    } else if constexpr (std::same_as<R, Introduce>) {
      weigh_edges();
    } else {
      static_assert(R::kTraits.concluding == kTheController);
      std::ranges::for_each(controllers, [&](Controller& self) { R::conclude(now, self); });
    }
  }

 private:
  struct Explorers {
    Explorer operator[](std::size_t place) const {
      return {{known, place}, {heard, place}, {learnt, place}, meetings[place]};
    }

    Walks known;
    Walks heard;
    Walks learnt;
    const Meeting* meetings;
  };

  [[nodiscard]] bool is_packed() const { return knowledge_.form == WalkForm::kPacked; }

  /// Has each input look up the lengths of its red and green queues.
  void weigh_edges();
  /// Leaves those lengths in `flags_`.
  void look_up_red_lengths();

  template <typename R>
  void conclude_discovery(const Context& shared) {
    if (shared.level != 0 && discovering_count_ == 0) {
      return;
    }
    met_.add(shared.level, knowledge_.heard());
    vectorized([this, &shared] {
      const Context now = shared;
      const Explorers explorers = view<R, fabric::kInput>(now);
      const std::size_t count = inputs.range.size();
      learn<R>(now, explorers, count);
      std::uint32_t* const halts = flags_.data();
      const std::uint32_t* const has_halted = inputs.has_halted;
      std::uint32_t any_halts = 0;
      SERENADE_INDEPENDENT_STEPS
      for (std::size_t place = 0; place < count; ++place) {
        halts[place] = R::must_halt(explorers[place]) & ~has_halted[place];
        any_halts |= halts[place];
      }
      if (any_halts != 0) {
        const InputColumns ports = inputs;
        for (const Port place : list_places(halts, false)) {
          R::halt(now, explorers[place], ports[place]);
        }
      }
      if (any_halts != 0 || now.level == 0) {
        discovering_count_ = list_places(has_halted, true).size();
      }
    });
  }

  template <typename R>
  void learn(const Context& now, const Explorers& explorers, std::size_t count) {
    if constexpr (std::derived_from<R, LaterIteration>) {
      knowledge_.join_all(now.level,
                          [](const auto& own, const auto& heard) { return R::join(own, heard); });
    } else {
      const InputColumns ports = inputs;
      compiled_both_ways(is_packed(), [&] {
        SERENADE_INDEPENDENT_STEPS
        for (std::size_t place = 0; place < count; ++place) {
          R::learn(now, explorers[place], ports[place]);
        }
      });
    }
  }

  /// Lists in `discovering_` the inputs whose flag is 0, or the others.
  std::span<const Port> list_places(const std::uint32_t* flags, bool of_zeros);

  const fabric::Wires& wires_;
  Inputs& switch_;
  Variant variant_;
  bool moves_cells_;
  ColumnStore input_store_;
  ColumnStore output_store_;
  KnowledgeTable knowledge_;
  MetInputs met_;
  /// By role.
  std::array<TreeTable, 2> trees_;
  std::vector<Port> discovering_;
  std::size_t discovering_count_ = 0;
  /// No edge of these inputs is heavier in this slot.
  std::optional<Length> edge_bound_;
  // Work space, by port.
  std::vector<std::uint32_t> flags_;
  std::vector<Port> list_;
  std::vector<Edge> unweighed_;

 public:
  Context context;
  const InputColumns inputs;
  const OutputColumns outputs;
  /// None or one.
  std::vector<Controller> controllers;
};

}  // namespace serenade::serena
