#include "schedulers/serena/direct/registers/in_registers.hpp"

#include <algorithm>
#include <cstdlib>

#include "core/tuning/blocks.hpp"
#include "schedulers/serena/direct/closed_form.hpp"
#include "schedulers/serena/direct/registers/port_vectors.hpp"
#include "scheduling/edge_order.hpp"

namespace serenade::direct {

InRegisters::InRegisters(const Settings& settings)
    : by_length_(cycles_by_length(settings)), cycles_(settings.ports) {}

#if defined(__x86_64__)
namespace {

template <std::size_t kRegisters>
class Decision {
 public:
  [[SERENADE_BYTE_LANES]] static void make(Switch& crossbar, const Proposals& bids,
                                           const Cycle* by_length, Cycle* room,
                                           SlotOutcome& outcome) {
    // Otherwise the green queues have grown only where an input proposes its own.
    const bool weighs_green = !crossbar.is_plain() || bids.edges.data() != crossbar.newest().data();
    if (weighs_green) {
      crossbar.weigh_previous_matching();
    }
    const Pruned pruned = prune(EdgeOrder(crossbar.settings, crossbar.slot), bids);
    const Set won = winning(pruned);
    // Past the ports, each place is matched to itself.
    const Bytes red = V::fill_rest(pruned.proposed, won, pruned.chosen);
    const Bytes red_owner = V::fill_rest(pruned.winners, pruned.chosen, won);
    const Set inside = V::first(crossbar.settings.ports);
    const Bytes green = V::narrow(crossbar.matching.data(), inside);
    const Set grown =
        V::both(V::where_equal(pruned.proposed, green), weighs_green ? Set{} : pruned.proposers);
    const Weights weights = weigh(crossbar, inside, red, grown);

    // Each hop here is one of sigma's backwards, which gives the same cycles.
    const Bytes leader_of = leaders_along(V::look_up(red_owner, green));
    CycleList cycles(room);
    const Set takes_red = colour(leader_of, inside, weights.surplus, by_length, cycles);
    cycles.report(outcome);

    const Bytes merged = V::choose(takes_red, red, green);
    Port* const matching = crossbar.matching.data();
    Length* const lengths = crossbar.matched_lengths.data();
#pragma GCC unroll 16
    for (std::size_t part = 0; part < V::kParts; ++part) {
      const __m512i length =
          _mm512_mask_add_epi32(weights.green.of[part], V::part_of(takes_red, part),
                                weights.green.of[part], weights.surplus.of[part]);
      const __mmask16 present = V::part_of(inside, part);
      _mm512_mask_storeu_epi32(matching + kLanes * part, present, V::widen(merged, part));
      _mm512_mask_storeu_epi32(lengths + kLanes * part, present, length);
    }
  }

 private:
  using V = PortVectors<kRegisters>;
  using Set = typename V::Set;
  using Bytes = typename V::Bytes;
  using Words = typename V::Words;

  static constexpr Port kNoInput = 0xffff;

  struct Pruned {
    /// By input: its output, if it is among the proposers.
    Bytes proposed;
    /// By output: the input that wins, if it is among those chosen by some proposal.
    Bytes winners;
    Set proposers;
    Set chosen;
  };

  [[SERENADE_IN_BYTE_LANES]] static Pruned prune(const EdgeOrder& order, const Proposals& bids) {
    const auto count = static_cast<Port>(bids.edges.size());
    // The bids past the list's end have the priority 0, each for another output.
    alignas(64) std::array<std::uint32_t, V::kPorts> edges;
    alignas(64) std::array<std::uint8_t, V::kPorts> outputs;
    const __m512i padding =
        _mm512_maskz_slli_epi32(0xffff, V::widen(V::template counting<1>(), 0), 16) |
        _mm512_set1_epi32(kNoInput);
    for (Port at = 0; at < count; at += kLanes) {
      const __m512i some =
          _mm512_mask_loadu_epi32(padding, lanes_within(count - at), &bids.edges[at]);
      _mm512_store_si512(&edges[at], some);
      _mm_storeu_epi8(&outputs[at], _mm512_maskz_cvtepi32_epi8(
                                        0xffff, _mm512_maskz_srli_epi32(0xffff, some, 16)));
    }
    alignas(64) std::array<std::uint64_t, V::kPorts> priorities;
    const Length* const lengths = bids.lengths;
    for (std::size_t i = 0; i < padded(count); ++i) {
      const Port input = edges[i] & 0xffffU;
      const std::uint64_t is_bid = input != kNoInput ? 1 : 0;
      priorities[i] = order.priority(lengths[i], input, edges[i] >> 16, input) & (0 - is_bid);
    }
    Pruned pruned;
    pruned.proposers = V::set_of(edges.data(), padded(count));
    pruned.proposed = V::spread(outputs.data(), pruned.proposers, {});

    alignas(64) std::array<std::uint64_t, V::kPorts> best;
#pragma GCC unroll 32
    for (std::size_t at = 0; at < V::kPorts; at += kLanes / 2) {
      _mm512_store_si512(&best[at], _mm512_setzero_si512());
    }
    in_blocks<8>(
        padded(count), [&](std::size_t i) { return std::size_t{outputs[i]}; },
        [&](std::size_t i, std::size_t output) {
          best[output] = opaque(std::max(opaque(best[output]), priorities[i]));
        });

    // A priority's two lowest bytes are the complement of its input.
    pruned.winners = V::narrow(best.data(), 0);
    const Bytes marks = kRegisters < 4 ? pruned.winners : V::narrow(best.data(), 1);
    for (std::size_t r = 0; r < kRegisters; ++r) {
      pruned.chosen[r] = _mm512_movepi8_mask(marks.of[r]);
      pruned.winners.of[r] = ~pruned.winners.of[r];
    }
    return pruned;
  }

  [[SERENADE_IN_BYTE_LANES]] static Set winning(const Pruned& pruned) {
    return V::both(pruned.proposers, V::where_equal(V::look_up(pruned.winners, pruned.proposed),
                                                    V::template counting<1>()));
  }

  struct Weights {
    Words green;
    /// Red minus green.
    Words surplus;
  };

  /// The green queues of the inputs in `grown` have one cell more than the switch says.
  [[SERENADE_IN_BYTE_LANES]] static Weights weigh(const Switch& crossbar, const Set& inside,
                                                  const Bytes& red, const Set& grown) {
    const Port ports = crossbar.settings.ports;
    const Length* const table = crossbar.queues.table().data();
    const __m512i rows = _mm512_mullo_epi32(V::widen(V::template counting<1>(), 0),
                                            _mm512_set1_epi32(static_cast<int>(ports)));
    Weights weights;
#pragma GCC unroll 16
    for (std::size_t part = 0; part < V::kParts; ++part) {
      const __m512i before = V::load(crossbar.matched_lengths.data(), inside, part);
      weights.green.of[part] =
          _mm512_mask_add_epi32(before, V::part_of(grown, part), before, _mm512_set1_epi32(1));
      const __m512i red_weight =
          _mm512_mask_i32gather_epi32(_mm512_setzero_si512(), V::part_of(inside, part),
                                      _mm512_add_epi32(rows, V::widen(red, part)),
                                      table + kLanes * part * ports, sizeof(Length));
      weights.surplus.of[part] = _mm512_sub_epi32(red_weight, weights.green.of[part]);
    }
    return weights;
  }

  /// The lowest input on each input's cycle, by pointer doubling.
  [[SERENADE_IN_BYTE_LANES]] static Bytes leaders_along(Bytes hop) {
    Bytes leaders = V::template counting<1>();
#pragma GCC unroll 8
    for (std::size_t span = 1; span < V::kPorts; span *= 2) {
      const Bytes further = V::look_up(leaders, hop);
      for (std::size_t r = 0; r < kRegisters; ++r) {
        leaders.of[r] = _mm512_min_epu8(leaders.of[r], further.of[r]);
      }
      hop = V::look_up(hop, hop);
    }
    return leaders;
  }

  /// Lists the cycles, and returns the inputs of those whose red edges weigh no less.
  [[SERENADE_IN_BYTE_LANES]] static Set colour(const Bytes& leader_of, const Set& inside,
                                               const Words& surplus, const Cycle* by_length,
                                               CycleList& cycles) {
    const Set is_leader = V::where_equal(leader_of, V::template counting<1>());
    alignas(64) std::array<std::uint8_t, V::kPorts> leaders;
    const std::size_t count = V::list_members(V::both(is_leader, inside), leaders.data());
    Set takes_red{};
    for (const std::uint8_t leader : std::span(leaders.data(), count)) {
      Set members;
      std::size_t length = 0;
      for (std::size_t r = 0; r < kRegisters; ++r) {
        members[r] =
            _mm512_cmpeq_epi8_mask(leader_of.of[r], _mm512_set1_epi8(static_cast<char>(leader)));
        length += std::popcount(members[r]);
      }
      const Colour heavier = heavier_colour(V::sum_over(members, surplus));
      for (std::size_t r = 0; r < kRegisters; ++r) {
        takes_red[r] |= members[r] & (0 - static_cast<std::uint64_t>(heavier));
      }
      cycles.add(by_length[length], leader, heavier, heavier);
    }
    return takes_red;
  }
};

}  // namespace

bool InRegisters::can_run(Port ports, Vectors vectors) {
  return ports <= kMostPorts && vectors == Vectors::kAvx512 &&
         __builtin_cpu_supports("avx512vbmi") && __builtin_cpu_supports("avx512vbmi2");
}

void InRegisters::decide(Switch& crossbar, const Proposals& bids, SlotOutcome& outcome) {
  const Port ports = crossbar.settings.ports;
  const auto make = ports <= 64    ? Decision<1>::make
                    : ports <= 128 ? Decision<2>::make
                                   : Decision<4>::make;
  make(crossbar, bids, by_length_.data(), cycles_.data(), outcome);
}

#else

bool InRegisters::can_run(Port /*ports*/, Vectors /*vectors*/) {
  return false;
}

void InRegisters::decide(Switch& /*crossbar*/, const Proposals& /*bids*/,
                         SlotOutcome& /*outcome*/) {
  std::abort();
}

#endif

}  // namespace serenade::direct
