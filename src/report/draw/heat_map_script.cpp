#include <algorithm>
#include <cmath>

#include "report/draw/plot_script.hpp"

namespace serenade::report {
namespace {

/// Above this side the cells are one embedded image, which keeps the files small.
constexpr std::size_t kLargestVectorSide = 20;

}  // namespace

std::string heat_map_script(const Plot& plot, Format format) {
  const HeatMap& map = *plot.heat_map;
  const auto block = static_cast<double>(map.block);
  const double most = *std::max_element(map.cells.begin(), map.cells.end());
  double least = most;
  std::string lines;
  for (std::size_t index = 0; index < map.cells.size(); ++index) {
    const double value = map.cells[index];
    least = value > 0 ? std::min(least, value) : least;
    lines += value > 0 ? fmt::format("{:.4f}", std::log10(value)) : "NaN";
    lines += (index + 1) % map.side == 0 ? '\n' : ' ';
  }
  Ruler colours = ruler_for({"", Scale::kLog}, least, most, 8);
  colours = {std::log10(colours.low), std::log10(colours.high), false, colours.ticks};
  for (Tick& tick : colours.ticks) {
    tick.position = std::log10(tick.position);
  }
  Ruler side = ruler_for(plot.x, -0.5, block * static_cast<double>(map.side) - 0.5, 10);

  const Box frame{66, 12, 390, 390};
  Script script(format, 560, frame.top + frame.height + 56);
  script.place_frame(frame);
  script.set_axis("x", side);
  std::swap(side.low, side.high);
  script.set_axis("y", side);
  script.set_axis("cb", colours);
  script.add("set border 15 front lc rgb '#444444'");
  // Darker is always more, also in grey.
  script.add("set palette defined (0 '#f3e58a', 1 '#62bd8c', 2 '#2a6fa8', 3 '#1b1145')");
  script.add("set palette maxcolors 32");
  script.add("set colorbox vertical user origin {} size 0.026,{:.4f}",
             script.at(frame.left + frame.width + 12, frame.top + frame.height),
             frame.height / (frame.top + frame.height + 56));
  const double middle = frame.top + frame.height / 2;
  script.label(plot.x.label, frame.left + frame.width / 2, frame.top + frame.height + 42, "center");
  script.label(plot.y.label, 16, middle, "center rotate by 90");
  script.label(map.label + ", log scale", 546, middle, "center rotate by 90");
  script.add("plot {0} matrix using ({1} * $1 + {2}):({1} * $2 + {2}):3 with image {3}",
             script.data(lines), block, (block - 1) / 2,
             map.side <= kLargestVectorSide ? "pixels" : "");
  return script.finish();
}

}  // namespace serenade::report
