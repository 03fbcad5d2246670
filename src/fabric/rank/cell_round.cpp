#include "fabric/rank/cell_round.hpp"

#include <algorithm>
#include <cstddef>

#include "core/errors.hpp"
#include "core/tuning/lanes.hpp"

namespace serenade::fabric {
namespace {

Route route_of_cells(const Ports& ports, const Settings& settings) {
  // An output declares a cell of the latest decision, which a slow switch does not follow yet.
  const bool is_declared = ports.cells() == Ports::Cells::kDeclared && settings.decision_slots == 1;
  return {kInputs, kOutputs, ports.cells() == Ports::Cells::kOneEach || is_declared};
}

}  // namespace

CellRound::CellRound(const StepPlace& place, Inputs& inputs, Ports& ports)
    : Carrier(place, "cell", route_of_cells(ports, place.wires.settings), sizeof(Cell),
              offsetof(Cell, ports) + sizeof(ShortPort)),
      inputs_(inputs),
      ports_(ports),
      heads_(inputs.range.size() + kLanes),
      waits_(heads_.size()),
      senders_(wires_.hosted(kOutput).size()),
      departures_(senders_.size()),
      delays_(senders_.size()) {}

void CellRound::begin() {
  if (inputs_.is_deciding()) {
    ports_.end_decision(inputs_.matching);
  }
  matching_ = inputs_.follow(ports_.sets_lengths());
  departed_ = 0;
  std::fill(senders_.begin(), senders_.end(), kNoPort);
  const std::span<Cell> sent = fill_outbox();
  wires_.ledger.book(account, round_, {sent.size(), sent.size()});
  wires_.senders.clear();
  for (const Cell& cell : sent.first(needs_senders() ? sent.size() : 0)) {
    wires_.senders.push_back({kInput, cell.from()});
  }
  dispatch(std::as_writable_bytes(sent), route_.is_foreseen ? expect_cells() : 0);
}

std::span<CellRound::Cell> CellRound::fill_outbox() {
  const std::size_t count = matching_.size();
  const Port* const outputs = matching_.data();
  const Port first = inputs_.range.first;
  const Slot slot = wires_.slot;
  Cell* const cells = wires_.outbox.room_for<Cell>(count + 1);
  std::uint32_t* const handled = wires_.ledger.tallies[kInput].handled.data();
  const std::size_t heads = inputs_.take_heads(slot, heads_.data(), waits_.data());
  const Port unmatched = vectorized([=] {
    Port sum = 0;
    SERENADE_INDEPENDENT_STEPS
    for (std::size_t place = 0; place < count; ++place) {
      const Port output = outputs[place];
      cells[place].arrival = kIdle;
      cells[place].ports = std::uint64_t{output} << 16 | (first + place);
      handled[place] += output != kNoPort ? 1 : 0;
      sum += output != kNoPort ? 0 : 1;
    }
    return sum;
  });
  inputs_.queues.settle();
#pragma GCC unroll 2
  for (std::size_t i = 0; i < heads; ++i) {
    cells[heads_[i].input - first].arrival = slot - waits_[i];
  }
  if (unmatched != 0) {
    Cell* next = cells;
    for (const Cell cell : std::span(cells, count)) {
      *next = cell;
      next += cell.to() != kNoPort ? 1 : 0;
    }
  }
  return {cells, count - unmatched};
}

std::int64_t CellRound::expect_cells() {
  std::vector<std::int32_t>& due = wires_.ledger.tallies[kOutput].due;
  if (ports_.cells() == Ports::Cells::kOneEach) {
    std::fill(due.begin(), due.end(), 1);
    return static_cast<std::int64_t>(due.size());
  }
  std::int64_t expected = 0;
  for (std::size_t place = 0; place < due.size(); ++place) {
    due[place] = ports_.expects_cell(place) ? 1 : 0;
    expected += due[place];
  }
  return expected;
}

void CellRound::deliver(ByteView messages) {
  Tally& tally = wires_.ledger.tallies[kOutput];
  const std::span cells(reinterpret_cast<const Cell*>(messages.data()),
                        messages.size() / sizeof(Cell));
  const std::size_t first = tally.range.first;
  std::uint32_t* const handled = tally.handled.data();
  std::int32_t* const due = tally.due.data();
  Port* const senders = senders_.data();
  const std::int32_t counts_down = route_.is_foreseen ? 1 : 0;
#pragma GCC unroll 2
  for (const Cell& cell : cells) {
    const std::size_t place = opaque(cell.to() - first);
    if (senders[place] != kNoPort) [[unlikely]] {
      reject_second(cell, senders[place]);
    }
    due[place] -= counts_down;
    if (due[place] < 0) [[unlikely]] {
      reject_surplus({kOutput, cell.edge().output});
    }
    ++handled[place];
    senders[place] = cell.from();
  }
  const Slot slot = wires_.slot;
  Edge* const departures = departures_.data();
  Slot* const delays = delays_.data();
  std::size_t departed = departed_;
#pragma GCC unroll 4
  for (const Cell& cell : cells) {
    // Idle marks come at random, so they are written too, and then written over.
    const Slot arrival = cell.arrival;
    departures[departed] = cell.edge();
    delays[departed] = slot - arrival;
    departed += arrival < opaque(kIdle) ? 1 : 0;
  }
  departed_ = departed;
}

void CellRound::reject_second(const Cell& cell, Port earlier) const {
  throw mismatch_error("{}: output {} is matched twice, to inputs {} and {}", where(wires_.slot),
                       cell.to(), std::min(earlier, cell.from()), std::max(earlier, cell.from()));
}

std::string CellRound::describe(const std::byte* message) const {
  const Slot arrival = load<Cell>(message).arrival;
  return arrival == kIdle ? "idle" : fmt::format("cell of slot {}", arrival);
}

}  // namespace serenade::fabric
