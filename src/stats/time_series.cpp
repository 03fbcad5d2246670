#include "stats/time_series.hpp"

#include <algorithm>
#include <cmath>

namespace serenade::stats {
namespace {

constexpr std::size_t kMaxWindows = 512;
constexpr std::size_t kBatches = 20;
constexpr double kStudent95 = 2.093;  // two-sided, 19 degrees of freedom
/// A trend counts when it is this many standard errors, and adds this share of the mean backlog.
/// In a short look at a large backlog this share of the arrivals is enough, if it is also many
/// times the backlog's square root, which is the scale of its swings.
constexpr double kSignificantTrend = 4;
constexpr double kShareOfBacklog = 0.1;
constexpr double kShareOfArrivals = 0.002;
constexpr double kSwings = 10;

}  // namespace

void TimeSeries::open_window() {
  if (windows_.size() == kMaxWindows) {
    for (std::size_t i = 0; i < kMaxWindows / 2; ++i) {
      Window merged = windows_[2 * i];
      merged.append(windows_[2 * i + 1]);
      windows_[i] = merged;
    }
    windows_.resize(kMaxWindows / 2);
    width_ *= 2;
  }
  windows_.emplace_back();
}

Window TimeSeries::total() const {
  Window total;
  for (const Window& window : windows_) {
    total.append(window);
  }
  return total;
}

std::vector<Window> TimeSeries::batches() const {
  std::vector<Window> batches(std::min(kBatches, windows_.size()));
  for (std::size_t i = 0; i < windows_.size(); ++i) {
    batches[i * batches.size() / windows_.size()].append(windows_[i]);
  }
  return batches;
}

std::optional<double> TimeSeries::delay_ci95() const {
  const Window all = total();
  if (windows_.size() < kBatches || all.departed == 0) {
    return std::nullopt;
  }
  // Batches differ in their number of cells, so this is the variance of a ratio estimator.
  const auto cells = static_cast<double>(all.departed);
  const double mean = static_cast<double>(all.delay_sum) / cells;
  double squares = 0;
  for (const Window& batch : batches()) {
    const double residual =
        static_cast<double>(batch.delay_sum) - mean * static_cast<double>(batch.departed);
    squares += residual * residual;
  }
  return kStudent95 * std::sqrt(squares * kBatches / (kBatches - 1)) / cells;
}

bool TimeSeries::backlog_grows() const {
  const std::vector<Window> points = batches();
  const Window all = total();
  if (points.size() < 3) {
    return all.arrived > all.departed;
  }
  const auto count = static_cast<double>(points.size());
  double mean = 0;
  for (const Window& point : points) {
    mean += point.mean_backlog() / count;
  }
  double xx = 0;
  double xy = 0;
  double yy = 0;
  double x = -(count - 1) / 2;
  for (const Window& point : points) {
    const double y = point.mean_backlog() - mean;
    xx += x * x;
    xy += x * y;
    yy += y * y;
    ++x;
  }
  const double slope = xy / xx;
  const double error = std::sqrt(std::max(0.0, yy - slope * xy) / (count - 2) / xx);
  const double material = std::min(
      kShareOfBacklog * mean,
      std::max(kShareOfArrivals * static_cast<double>(all.arrived), kSwings * std::sqrt(mean)));
  return slope > kSignificantTrend * error && slope * count > material;
}

void TimeSeries::save(ByteWriter& out) const {
  out.put(width_);
  out.put_array(windows_);
}

void TimeSeries::restore(ByteReader& in) {
  width_ = in.get<std::uint64_t>();
  in.get_array(windows_);
  ByteReader::require(windows_.size() <= kMaxWindows);
}

}  // namespace serenade::stats
