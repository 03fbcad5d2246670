// Slot numbers past 2^32, reached by moving a checkpoint forward.
#include <algorithm>

#include "helpers.hpp"
#include "traffic/trace_format.hpp"

namespace serenade::traffic {
namespace {

using LongRun = FileTest;

constexpr Slot kFar = Slot{1} << 32;

/// A source that stands at `slot` with no history. Every saved state starts with its slot.
std::unique_ptr<Source> open_at(const Spec& spec, Slot slot) {
  auto source = open_source(spec);
  Bytes saved;
  ByteWriter out(saved);
  source->save(out);
  Bytes start;
  ByteWriter(start).put(slot);
  std::copy(start.begin(), start.end(), saved.begin());
  ByteReader in(saved);
  source->restore(in);
  return source;
}

TEST_F(LongRun, RandomArrivalsDoNotRepeat) {
  for (const Spec& spec : {Spec{}, Spec{.burst = 3}, matrix("1,2\n2,1\n")}) {
    const Played late = play(*open_at(spec, kFar + 5), 5000);
    EXPECT_NE(late, play(*open_at(spec, 5), 5000));
    EXPECT_NEAR(static_cast<double>(late.rows.size()) / (5000 * open_source(spec)->ports()), 0.6,
                0.03);
  }
  const auto crossing = open_at({}, kFar - 2);
  play(*crossing, 7);
  EXPECT_EQ(play(*crossing, 50), play(*open_at({}, kFar + 5), 50));
}

TEST_F(LongRun, ASeriesChangesMatrixOnTime) {
  const Spec spec = matrix("1 0 0 1\n0 1 1 0\n", {.load = 1, .slots = 6 * kFar});
  EXPECT_EQ(play(*open_at(spec, 3 * kFar - 1), 2),
            (Played{{{0, 0, 0}, {0, 1, 1}, {1, 0, 1}, {1, 1, 0}}, 2}));
}

TEST_F(LongRun, ARecordingKeepsItsSlots) {
  std::string text = trace_header(4);
  append_trace_rows(kFar - 1, std::array{Arrival{0, 1}}, text);
  append_trace_rows(kFar + 1, std::array{Arrival{2, 3}}, text);
  const auto source = open_at(trace(text + trace_footer(kFar + 3)), kFar - 2);
  EXPECT_EQ(source->length(), kFar + 3);
  EXPECT_EQ(play(*source, 9), (Played{{{1, 0, 1}, {3, 2, 3}}, 5}));
}

TEST_F(LongRun, ACoflowArrivesInItsSlot) {
  // A slot lasts a microsecond, and the flow's 210 bytes fill two cells.
  const Spec spec = trace("2 1\n1 5000000 1 0 1 1:0.0002\n", {.cell_bytes = 125});
  EXPECT_EQ(play(*open_at(spec, 4'999'999'999), 9), (Played{{{1, 0, 1}, {2, 0, 1}}, 3}));
}

}  // namespace
}  // namespace serenade::traffic
