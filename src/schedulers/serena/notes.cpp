#include "schedulers/serena/notes.hpp"

#include <algorithm>

#include "core/errors.hpp"
#include "schedulers/serena/direct/closed_form.hpp"

namespace serenade::serena {
namespace {

std::string describe(Port input, const Note& record) {
  return fmt::format("input {} {} after {} iterations and takes {}", input,
                     record.has_halted() ? "halts" : "has not halted", record.iterations(),
                     name_of(record.colour()));
}

[[noreturn, gnu::cold]] void reject_step(Slot slot, std::span<const Note> records, Port leader,
                                         Port input, bool is_visited) {
  if (is_visited) {
    throw mismatch_error("slot {}: two inputs take input {} for their successor", slot, input);
  }
  throw mismatch_error("slot {}: {}, but on the same cycle {}", slot,
                       describe(input, records[input]), describe(leader, records[leader]));
}

class CycleReader final : public fabric::NoteReader {
 public:
  CycleReader(Port ports, const std::vector<std::string>& phases)
      : discovery_(std::ranges::find(phases, "discovery") - phases.begin()),
        search_(std::ranges::find(phases, "search") - phases.begin()),
        steps_(ports),
        cycles_(ports) {}

  void read(Slot slot, const fabric::Notes& notes, SlotOutcome& outcome) override {
    const auto sent = [&](std::size_t phase) {
      return phase < notes.originated.size() ? notes.originated[phase] : 0;
    };
    outcome.discovery_messages = sent(discovery_);
    outcome.search_messages = sent(search_);
    outcome.cycles =
        find_cycles(slot, {reinterpret_cast<const Note*>(notes.of_inputs.data()), cycles_.size()});
  }

 private:
  std::span<const Cycle> find_cycles(Slot slot, std::span<const Note> records);

  std::size_t discovery_;
  std::size_t search_;
  /// By input: its verdict above its successor, or kVisited.
  std::vector<std::uint32_t> steps_;
  std::vector<Cycle> cycles_;
};

// No port knows the length of its cycle, so the driver follows what each says of its successor.
std::span<const Cycle> CycleReader::find_cycles(Slot slot, std::span<const Note> records) {
  constexpr std::uint32_t kVisited = ~0U;
  // Each step of a walk waits for the one before, so the steps get a small array of their own.
  std::uint32_t* const steps = steps_.data();
  std::transform(records.begin(), records.end(), steps,
                 [](const Note& record) { return record.verdict() << 16 | record.successor(); });
  std::size_t count = 0;
  for (Port leader = 0, unvisited = static_cast<Port>(records.size()); unvisited > 0; ++leader) {
    if (steps[leader] == kVisited) {
      continue;
    }
    const Note first = records[leader];
    const std::uint32_t verdict = first.verdict() << 16;
    Weight surplus = 0;
    Port length = 0;
    std::uint64_t moves = 0;
    std::size_t input = leader;
    do {
      const std::uint32_t next = steps[input] ^ verdict;
      if (next >= kMaxPorts) [[unlikely]] {
        reject_step(slot, records, leader, static_cast<Port>(input), steps[input] == kVisited);
      }
      steps[input] = kVisited;
      surplus += records[input].edge;
      moves += records[input].search_moves();
      ++length;
      input = next;
    } while (input != leader);
    unvisited -= length;
    cycles_[count++] = {leader,
                        length,
                        first.iterations(),
                        static_cast<std::uint8_t>(std::min<std::uint64_t>(moves, kMaxLevels)),
                        first.has_halted(),
                        first.colour(),
                        surplus >= 0 ? Colour::kRed : Colour::kGreen};
  }
  return {cycles_.data(), count};
}

class MixReader final : public fabric::NoteReader {
 public:
  MixReader(const Settings& settings, const std::vector<std::string>& phases)
      : levels_(settings.levels()), reader_(settings.ports, phases) {}

  void read(Slot slot, const fabric::Notes& notes, SlotOutcome& outcome) override {
    reader_.read(slot, notes, outcome);
    cycles_.assign(outcome.cycles.begin(), outcome.cycles.end());
    for (Cycle& cycle : cycles_) {
      cycle.is_ouroboros = direct::halting_iterations(cycle.length, levels_).has_value();
    }
    outcome.cycles = cycles_;
  }

 private:
  unsigned levels_;
  CycleReader reader_;
  std::vector<Cycle> cycles_;
};

}  // namespace

std::unique_ptr<fabric::NoteReader> make_note_reader(const Settings& settings,
                                                     const fabric::Outline& outline) {
  return std::make_unique<CycleReader>(settings.ports, outline.phases);
}

std::unique_ptr<fabric::NoteReader> make_mix_note_reader(const Settings& settings,
                                                         const fabric::Outline& outline) {
  return std::make_unique<MixReader>(settings, outline.phases);
}

}  // namespace serenade::serena
