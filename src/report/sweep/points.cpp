#include "report/sweep/points.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include "core/errors.hpp"
#include "emulator/run_options.hpp"
#include "report/input/csv_table.hpp"
#include "report/text.hpp"
#include "traffic/text/fields.hpp"

namespace serenade::report {
namespace {

constexpr double kPointsVersion = 1;

constexpr std::array kResultColumns{"delay_mean",
                                    "delay_ci95",
                                    "throughput",
                                    "paper_bytes_per_port",
                                    "protocol_bytes_per_port",
                                    "rounds_mean",
                                    "busiest_port_per_slot",
                                    "controller_per_slot",
                                    "cycles_non_ouroboros_per_slot",
                                    "cycles_agreement"};

/// Without the apostrophe that keeps a spreadsheet from taking the text for a formula.
std::string users_text(const CsvTable::Row& row, const std::string& column) {
  const std::string& text = row.text(column);
  if (has_stray_bytes(text)) {
    throw row.error(fmt::format("{} {} is not UTF-8 text: save the file as CSV UTF-8", column,
                                traffic::excerpt(text)));
  }
  const bool is_guarded = text.starts_with('\'') && text.find_first_of("=+-@\t\r\n'", 1) == 1;
  return text.substr(is_guarded ? 1 : 0);
}

Value value_in(const CsvTable::Row& row, const std::string& column, const OptionInfo& option) {
  if (traffic::trim(row.text(column)).empty()) {
    return {};
  }
  if (option.type == OptionType::kFlag) {
    return row.flag(column) ? Value{1, "true"} : Value{0, "false"};
  }
  if (option.type == OptionType::kInteger || option.type == OptionType::kNumber) {
    const double number =
        option.type == OptionType::kInteger ? row.whole(column) : row.number(column);
    return {number, fmt::format("{}", number)};
  }
  const std::string text = users_text(row, column);
  const auto choice = std::find(option.choices.begin(), option.choices.end(), text);
  return {static_cast<double>(choice - option.choices.begin()), text};
}

Setting setting_in(const CsvTable::Row& row) {
  Setting setting;
  for (const OptionInfo& option : emulator::run_options()) {
    std::string column = option.name;
    std::replace(column.begin(), column.end(), '-', '_');
    if (column != "seed" && (emulator::shapes_run(option) || column == "label" ||
                             column == "max_queued" || column == "inject_fault")) {
      setting[column] = value_in(row, column, option);
    }
  }
  if (!setting["trace"].text.empty()) {
    setting["load"] = {};
  }
  for (const std::string file : {"matrix", "trace"}) {
    if (!setting[file].text.empty()) {
      setting["traffic"] = {100, file + " " + setting[file].text};
    }
    setting.erase(file);
  }
  return setting;
}

Point point_in(const CsvTable::Row& row) {
  Point point{users_text(row, "grid"), setting_in(row), row.text("seed")};
  const std::string status = traffic::lower_case(traffic::trim(row.text("status")));
  if (status != "ok" && status != "unstable" && status != "failed") {
    throw row.error(
        fmt::format("status {} is not ok, unstable or failed", traffic::excerpt(status)));
  }
  point.has_failed = status == "failed";
  point.error = users_text(row, "error");
  if (!point.has_failed) {
    point.is_steady = status == "ok" && row.flag("steady");
    for (const char* column : kResultColumns) {
      if (const std::optional<double> value = row.maybe(column)) {
        point.results[column] = *value;
      }
    }
  }
  return point;
}

void check_version(const CsvTable& table) {
  for (const CsvTable::Row& row : table.rows()) {
    if (const double version = row.whole("format_version"); version > kPointsVersion) {
      throw usage_error("the format version of {}, {}, is newer than this release's, {}",
                        table.path(), version, kPointsVersion);
    }
  }
}

/// `places` gives the index of each point by its number.
void add_phases(const CsvTable& table, const std::map<double, std::size_t>& places,
                std::vector<Point>& points) {
  check_version(table);
  table.require({"point", "phase", "bytes_per_port"});
  std::vector<double> sums(points.size());
  for (const CsvTable::Row& row : table.rows()) {
    const auto place = places.find(row.whole("point"));
    if (place == places.end()) {
      throw row.error(fmt::format("{} has no point {}", kPointsFile, row.whole("point")));
    }
    if (const std::optional<double> bytes = row.maybe("bytes_per_port")) {
      points[place->second].results.emplace(row.text("phase"), *bytes);
      sums[place->second] += *bytes;
    }
  }
  for (const auto& [number, index] : places) {
    // The margin is for a spreadsheet that has rounded the figures.
    const double total = points[index].result("protocol_bytes_per_port").value_or(0);
    if (std::abs(sums[index] - total) > 1e-3 * total) {
      throw usage_error(
          "{} is damaged, or from another sweep: the phases of point {} come to {:.6g} "
          "bytes per port, but {} has {:.6g}",
          table.path(), number, sums[index], kPointsFile, total);
    }
  }
}

}  // namespace

std::optional<double> Point::result(const std::string& name) const {
  const auto found = results.find(name);
  return found == results.end() ? std::nullopt : std::optional(found->second);
}

std::vector<Point> read_points(const std::string& folder) {
  const auto open = [&folder](const char* file) {
    return CsvTable((std::filesystem::path(folder) / file).string(), {"format_version"});
  };
  const CsvTable table = open(kPointsFile);
  check_version(table);
  table.require(
      {"point", "grid", "scheduler", "ports", "traffic", "load", "seed", "status", "steady"});
  table.require({kResultColumns.begin(), kResultColumns.end()});
  if (table.rows().empty()) {
    throw usage_error("{} has no points", table.path());
  }
  std::vector<Point> points;
  std::map<double, std::size_t> places;
  for (const CsvTable::Row& row : table.rows()) {
    if (!places.emplace(row.whole("point"), points.size()).second) {
      throw row.error(fmt::format("point {} is there twice", row.whole("point")));
    }
    points.push_back(point_in(row));
  }
  add_phases(open("phases.csv"), places, points);
  return points;
}

}  // namespace serenade::report
