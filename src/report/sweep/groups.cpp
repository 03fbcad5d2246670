#include "report/sweep/groups.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace serenade::report {
namespace {

/// Student's t for a two-sided 95% interval. Beyond the table, the expansion around the normal
/// quantile is within 0.001.
double student95(std::size_t freedom) {
  constexpr std::array kExact{12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262};
  if (freedom <= kExact.size()) {
    return kExact[freedom - 1];
  }
  const auto n = static_cast<double>(freedom);
  return 1.95996 + (2.37227 + (2.8225 + 2.5558 / n) / n) / n;
}

}  // namespace

Measure column_measure(const std::string& column, const std::string& interval_column) {
  return [column, interval_column](const Point& point) -> std::optional<Estimate> {
    const std::optional<double> value = point.result(column);
    if (!value) {
      return std::nullopt;
    }
    return Estimate{*value, point.result(interval_column)};
  };
}

Measure busiest_node_measure() {
  return [](const Point& point) -> std::optional<Estimate> {
    const std::optional<double> port = point.result("busiest_port_per_slot");
    if (!port) {
      return std::nullopt;
    }
    return Estimate{std::max(*port, point.result("controller_per_slot").value_or(0))};
  };
}

bool Group::is_steady() const {
  return std::all_of(points.begin(), points.end(),
                     [](const Point* point) { return point->is_steady; });
}

std::optional<Estimate> Group::estimate(const Measure& measure) const {
  std::vector<Estimate> seeds;
  double sum = 0;
  for (const Point* point : points) {
    if (const std::optional<Estimate> one = measure(*point)) {
      seeds.push_back(*one);
      sum += one->mean;
    }
  }
  if (seeds.size() < 2) {
    return seeds.empty() ? std::nullopt : std::optional(seeds.front());
  }
  const auto count = static_cast<double>(seeds.size());
  const double mean = sum / count;
  double squares = 0;
  for (const Estimate& seed : seeds) {
    squares += (seed.mean - mean) * (seed.mean - mean);
  }
  return Estimate{mean, student95(seeds.size() - 1) * std::sqrt(squares / (count - 1) / count)};
}

std::vector<Group> group_by_setting(const std::vector<const Point*>& points) {
  // Two grids may hold the same run, which is still one sample.
  std::map<Setting, std::map<std::string, const Point*>> by_setting;
  for (const Point* point : points) {
    if (!point->has_failed) {
      by_setting[point->setting].emplace(point->seed, point);
    }
  }
  std::vector<Group> groups;
  for (const auto& [setting, by_seed] : by_setting) {
    Group& group = groups.emplace_back(Group{setting});
    for (const auto& [seed, point] : by_seed) {
      group.points.push_back(point);
    }
  }
  return groups;
}

}  // namespace serenade::report
