#include <algorithm>

#include "report/run/sections.hpp"
#include "report/text.hpp"

namespace serenade::report {
namespace {

struct BacklogWindow {
  double end;
  double slots;
  bool is_measured;
  double departed;
  double queued;
  double mean_queued;
};

std::vector<BacklogWindow> read_backlog(const RunFolder& run) {
  const CsvTable table =
      run.table("backlog.csv", {"slot", "slots", "measured", "departed", "queued", "mean_queued"});
  std::vector<BacklogWindow> windows;
  double slots = 0;
  for (const CsvTable::Row& row : table.rows()) {
    windows.push_back({row.whole("slot"), row.whole("slots"), row.flag("measured"),
                       row.whole("departed"), row.whole("queued"), row.number("mean_queued")});
    slots += windows.back().slots;
  }
  run.check(table, slots, "slots.total");
  std::sort(windows.begin(), windows.end(),
            [](const BacklogWindow& a, const BacklogWindow& b) { return a.end < b.end; });
  return windows;
}

}  // namespace

double measured_departures(const RunFolder& run) {
  double departed = 0;
  for (const BacklogWindow& window : read_backlog(run)) {
    departed += window.is_measured ? window.departed : 0;
  }
  return departed;
}

Section backlog_section(const RunFolder& run) {
  const std::vector<BacklogWindow> windows = read_backlog(run);
  if (windows.empty()) {
    return {"Backlog", "No slot was completed."};
  }
  Series warmup{"warm-up", Mark::kLine, kPaleStyle};
  Series measured{"measured", Mark::kLine};
  // The switch starts empty, and the measured part starts where the warm-up ends.
  Sample last;
  Table table{"Cells queued", {"After slots", "Cells queued"}, {}, 0, true};
  const std::size_t stride = (windows.size() + 9) / 10;
  for (std::size_t index = 0; index < windows.size(); ++index) {
    const BacklogWindow& window = windows[index];
    std::vector<Sample>& samples = (window.is_measured ? measured : warmup).samples;
    if (samples.empty()) {
      samples.push_back(last);
    }
    last = {window.end, window.mean_queued};
    samples.push_back(last);
    if ((windows.size() - 1 - index) % stride == 0) {
      table.rows.push_back({count_text(window.end), count_text(window.queued)});
    }
  }
  Panel panel{"", {warmup, measured}};
  std::erase_if(panel.series, [](const Series& series) { return series.samples.empty(); });
  return {"Backlog",
          "The cells in all queues. A steady run levels off.",
          {{"backlog",
            "Backlog over time",
            "Each point is the mean since the one before.",
            {"Time (slots)", Scale::kWhole},
            {"Backlog (cells)", Scale::kFromZero},
            {panel}}},
          {table}};
}

}  // namespace serenade::report
