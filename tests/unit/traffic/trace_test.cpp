#include <sys/stat.h>

#include <fstream>
#include <future>
#include <thread>

#include "helpers.hpp"
#include "traffic/trace_format.hpp"

namespace serenade::traffic {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;
using Cells = FileTest;
using Coflows = FileTest;

std::string record(Source& source, Slot slots) {
  ArrivalBatch batch;
  source.next(slots, batch);
  std::string text = trace_header(source.ports());
  for (Slot slot = 0; slot < batch.slots(); ++slot) {
    append_trace_rows(slot, batch[slot], text);
  }
  return text + trace_footer(batch.slots());
}

TEST_F(Cells, AFileGivesItsPortsAndLength) {
  const auto source = open_source(trace("0,2,0\n0,1,4\n3,0,0\n"));
  EXPECT_EQ(source->ports(), 5);
  EXPECT_EQ(source->length(), 4);
  EXPECT_FALSE(source->may_block());
  EXPECT_THAT(source->notes(), IsEmpty());
  EXPECT_EQ(play(*source, 100, 2), (Played{{{0, 1, 4}, {0, 2, 0}, {3, 0, 0}}, 4}));
  EXPECT_EQ(play(*source, 100).slots, 0);
  EXPECT_EQ(open_source(trace("0,0,0\n"))->ports(), 2);
  EXPECT_EQ(open_source(trace("0,0,0\n", {.ports = 9}))->ports(), 9);
}

TEST_F(Cells, SeveralForOneInputWaitTheirTurn) {
  const auto source = open_source(trace("0,1,0\n0,1,1\n0,1,2\n1,1,3\n1,0,0\n"));
  EXPECT_EQ(source->length(), 4);
  EXPECT_THAT(source->notes(), ElementsAre(HasSubstr("3 of the cells")));
  EXPECT_EQ(play(*source, 9), (Played{{{0, 1, 0}, {1, 0, 0}, {1, 1, 1}, {2, 1, 2}, {3, 1, 3}}, 4}));
}

TEST_F(Cells, AHugeSlotNumberDoesNotSlowTheScan) {
  const auto source = open_source(trace("999999999999999,0,1\n"));
  EXPECT_EQ(source->length(), 1'000'000'000'000'000);
  EXPECT_THAT(source->notes(), ElementsAre(HasSubstr("the run starts at slot 0")));
}

TEST_F(Cells, APipeNeedsItsPorts) {
  const FilledPipe first("0,0,1\n");
  EXPECT_THAT(refusal({.trace = first.path()}), HasSubstr("give --ports"));
  const FilledPipe second("0,0,1\n2,1,1\n3,5,1\n");
  const auto source = open_source({.ports = 3, .trace = second.path()});
  EXPECT_TRUE(source->may_block());
  EXPECT_EQ(source->length(), std::nullopt);
  EXPECT_THAT(usage_message([&] { play(*source, 9); }), HasSubstr("line 3: the input '5' is out"));
}

TEST_F(Cells, ComeFromStandardInput) {
  const int original = dup(STDIN_FILENO);
  for (const char* name : {"-", "/dev/stdin"}) {
    const FilledPipe pipe("1,0,1\n");
    dup2(pipe.descriptor(), STDIN_FILENO);
    EXPECT_EQ(play({.ports = 2, .trace = name}), (Played{{{1, 0, 1}}, 2}));
  }
  dup2(original, STDIN_FILENO);
  close(original);
}

TEST_F(Cells, AFifoPlaysBeforeItsWriterHasFinished) {
  const std::string path = scratch_.path("fifo");
  ASSERT_EQ(mkfifo(path.c_str(), 0600), 0);
  std::promise<void> played;
  const std::jthread writer([&] {
    std::ofstream out(path);
    out << "0,0,1\n1,1,0\r" << std::flush;
    EXPECT_EQ(played.get_future().wait_for(std::chrono::seconds(20)), std::future_status::ready);
    out << "\n2,1,1";
  });
  const auto source = open_source({.ports = 2, .trace = path});
  EXPECT_EQ(play(*source, 1), (Played{{{0, 0, 1}}, 1}));
  played.set_value();
  EXPECT_EQ(play(*source, 9), (Played{{{0, 1, 0}, {1, 1, 1}}, 2}));
}

TEST_F(Cells, ARecordingKeepsIdlePortsAndSlots) {
  for (const double load : {1e-9, 0.002, 0.9}) {
    const Spec spec{.ports = 23, .load = load};
    const std::string text = record(*open_source(spec), 100);
    const FilledPipe pipe(text);
    for (const Spec& replay : {trace(text), Spec{.trace = pipe.path()}}) {
      const auto source = open_source(replay);
      EXPECT_EQ(source->ports(), 23);
      EXPECT_EQ(play(*source, 1000), play(spec, 100));
      EXPECT_THAT(source->notes(), IsEmpty());
    }
  }
  EXPECT_THAT(open_source(trace(trace_header(4) + "0,1,1\n"))->notes(),
              ElementsAre(HasSubstr("cut short")));
}

TEST_F(Cells, VersionOneIsStillReadAndWritten) {
  const Spec spec{.trace = testing::sample_file("traffic/recorded-v1.csv")};
  EXPECT_EQ(play(spec), (Played{{{0, 0, 2}, {0, 3, 2}, {2, 1, 0}, {5, 4, 4}}, 9}));
  EXPECT_EQ(record(*open_source(spec), 100), testing::read_file(spec.trace));
}

TEST_F(Cells, FaultsNameTheFileTheLineAndTheCause) {
  const Cases cases{
      {"5,0,0\n4,0,0\n", "line 2: slot 4 comes after slot 5"},
      {"0,0,0\n1,0\n", "line 2: the row has 2 fields"},
      {"0,0,0\n1,0,0,0\n", "line 2: the row has 4 fields"},
      {"0,-1,0\n", "line 1: the input '-1' is negative"},
      {"0,0,65536\n", "line 1: the output '65536' is out of range"},
      {"0.5,0,0\n", "line 1: the slot '0.5' is not a whole number"},
      {"99999999999999999999,0,0\n", "line 1: the slot '99999999999999999999' is out of range"},
      {"when,who,where\n0,0,0\n", "line 1: the header must name slot, input and output"},
      {"slot,input,src,output\n0,0,0,0\n", "line 1: the header must name"},
      {"slot,input,output\n", "has no rows of numbers"},
      {"", "is empty"},
      {"# serenade-trace version=2\n0,0,0\n", "line 1: the trace has format version 2"},
      {"# serenade-trace ports=1\n0,0,0\n", "line 1: 'ports=1' must be a whole number from 2"},
      {"# serenade-trace colour=red\n0,0,0\n", "line 1: 'colour=red' is unknown"},
      {"0,0,0\n# serenade-trace ports=4\n", "line 2: the ports must be stated above"},
      {trace_header(4) + "0,4,0\n", "line 3: the input '4' is out of range"},
      {"7,0,0\n" + trace_footer(7), "line 2: the trace states 7 slots, but has a cell in 7"},
  };
  for (const auto& [text, cause] : cases) {
    EXPECT_THAT(refusal(trace(text)), AllOf(HasSubstr("cells.csv"), HasSubstr(cause)));
  }
  EXPECT_THAT(refusal(trace(trace_header(4) + "0,0,0\n", {.ports = 3})),
              HasSubstr("line 2: the trace has 4 ports, more than --ports 3"));
}

TEST_F(Cells, AFileThatChangesDuringTheRunIsRefused) {
  const Spec spec = trace("0,0,1\n");
  const auto source = open_source(spec);
  std::ofstream(spec.trace, std::ios::app) << "1,0,1\n";
  EXPECT_THAT(usage_message([&] { play(*source, 9); }), HasSubstr("changed during the run"));
}

TEST_F(Coflows, AnInputTakesItsFlowsInTurn) {
  const std::string path = testing::sample_file("traffic/coflows.txt");
  const Played expected{
      {{0, 0, 1}, {1, 0, 2}, {2, 0, 1}, {2, 1, 3}, {3, 0, 2}, {4, 0, 3}, {5, 0, 2}, {1000, 3, 0}},
      1001};
  EXPECT_EQ(play({.trace = path}), expected);
  EXPECT_EQ(open_source({.trace = path})->length(), 1001);
  const FilledPipe pipe(testing::read_file(path));
  EXPECT_EQ(play({.trace = pipe.path()}, 5000, 3), expected);
}

TEST_F(Coflows, CellSizeAndLineRateSetCellsAndSlots) {
  const Played played =
      play(trace("2 1\n1 1 2 0 1 1 0:1\n", {.cell_bytes = 1000, .line_rate_gbps = 10}));
  EXPECT_EQ(played.rows.size(), 2 * 525);
  EXPECT_EQ(played.rows.front()[0], 1250);
  EXPECT_EQ(played.slots, 1250 + 525);
}

TEST_F(Coflows, FaultsNameTheLineAndTheCause) {
  const Cases cases{
      {"1 1\n", "line 1: this is neither a cell"},
      {"70000 1\n", "line 1: the number of ports '70000' is out of range"},
      {"4 2\n1 0 1 0 1 1:1\n", "line 2: the trace ends after 1 of the 2 coflows"},
      {"4 0\n1 0 1 0 1 1:1\n", "line 2: the first row promises 0 coflows"},
      {"4 2\n1 9 1 0 1 1:1\n2 8 1 0 1 1:1\n", "line 3: 8 ms comes after 9 ms"},
      {"4 1\n1 0 1\n", "line 2: the row has 3 fields"},
      {"4 1\n1 0 9 0 1 1:1\n", "line 2: 9 mappers do not fit"},
      {"4 1\n1 0 1 0 2 1:1\n", "line 2: 1 mappers and 2 reducers do not fit"},
      {"4 1\n1 0 1 4 1 1:1\n", "line 2: the mapper '4' is out of range"},
      {"4 1\n1 0 1 0 1 4:1\n", "line 2: the reducer '4' is out of range"},
      {"4 1\n1 0 1 0 1 1\n", "line 2: '1' is not reducer:megabytes"},
      {"4 1\n1 0 1 0 1 1:-1\n", "line 2: the size '-1' is negative"},
      {"4 1\n1 0 1 0 1 1:1e9\n", "megabytes is more than the limit"},
      {"4 1\n1 1e30 1 0 1 1:1\n", "is past the limit"},
      {"4 1\n1 0 1 0 1 1:0\n", "line 2: the coflow trace ends without any cells"},
  };
  for (const auto& [text, cause] : cases) {
    EXPECT_THAT(refusal(trace(text)), HasSubstr(cause));
  }
  EXPECT_THAT(refusal(trace("4 1\n", {.ports = 3})), HasSubstr("more than --ports 3"));
  EXPECT_THAT(refusal(trace("0,1,2\n", {.trace_format = "coflow"})), HasSubstr("'ports coflows'"));
}

}  // namespace
}  // namespace serenade::traffic
