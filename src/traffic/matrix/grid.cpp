#include "traffic/matrix/grid.hpp"

#include <algorithm>
#include <limits>

#include "traffic/limits.hpp"
#include "traffic/matrix/selection.hpp"

namespace serenade::traffic {
namespace {

TableReader open_table(InputFile& file, DecimalMark mark) {
  return {file, mark, [&file](std::string_view comment, std::uint64_t line) {
            // Its row of sizes would pass for a triple.
            if (comment.starts_with("%MatrixMarket")) {
              throw error_at(file.name(), line,
                             "Matrix Market files are not read; for triples, remove this line and "
                             "the row of sizes");
            }
          }};
}

void check_size(const TableReader& table, std::size_t values) {
  if (values > kMaxMatrixValues) {
    throw table.error(
        "the file has more than the limit of {} values; list a sparse matrix as triples",
        kMaxMatrixValues);
  }
}

/// A file with room for too many values is counted before any of them is stored.
void check_size_in_advance(InputFile& file, DecimalMark mark) {
  if (file.size() < 2 * kMaxMatrixValues) {
    return;
  }
  std::size_t values = 0;
  for (TableReader table = open_table(file, mark); !table.at_end(); table.advance()) {
    values += table.fields().size();
    check_size(table, values);
  }
  file.rewind();
}

class GridBuilder {
 public:
  GridBuilder(TableReader& table, Grid& grid)
      : table_(table), grid_(grid), selection_(select_columns(grid.header.names, table.fields())) {
    if (selection_) {
      grid.header.names = selection_->names;
      grid.width = selection_->columns.size();
    }
  }

  void add_row() {
    const Fields& fields = selection_ ? selected_fields() : table_.fields();
    if (fields.size() != grid_.width) {
      take_first_row_as_header();
    }
    check_size(table_, grid_.values.size() + fields.size());
    grid_.lines.push_back(table_.line());
    const bool text = !is_number(fields[0]);
    if (text) {
      grid_.texts.emplace_back(fields[0]);
      grid_.values.push_back(std::numeric_limits<double>::quiet_NaN());
    }
    for (const std::string_view field : std::span(fields).subspan(text ? 1 : 0)) {
      add_value(field);
    }
  }

  void finish() {
    if (selection_ && !selection_->stray_text.empty() && grid_.rows() + 1 != grid_.width) {
      throw error_at(grid_.file, grid_.lines[0], "the value {} is not a number",
                     excerpt(selection_->stray_text));
    }
    // By now, any number in the file may have shown what an earlier 1,234 meant.
    if (!unsettled_.empty() &&
        table_.settle_mark(first_unsettled_, first_unsettled_line_) == DecimalMark::kComma) {
      for (const auto& [index, value] : unsettled_) {
        grid_.values[index] = value;
      }
    }
  }

 private:
  const Fields& selected_fields() {
    const Fields& fields = table_.fields();
    selected_.clear();
    for (const std::size_t column : selection_->columns) {
      if (column >= fields.size() || fields.size() > selection_->file_width) {
        throw table_.error("the row has {} fields, but the header has {}", fields.size(),
                           selection_->file_width);
      }
      selected_.push_back(fields[column]);
    }
    return selected_;
  }

  /// Numbered columns without a corner are one field short. Any other difference is an error.
  void take_first_row_as_header() {
    const std::size_t width = table_.fields().size();
    if (grid_.rows() != 1 || width != grid_.width + 1 || grid_.width < 3 ||
        !counts_up(grid_.width, [this](std::size_t column) { return grid_.at(0, column); })) {
      throw table_.error("the row has {} fields, but the one on line {} has {}", width,
                         grid_.lines[0], grid_.width);
    }
    grid_.header = {{}, grid_.lines[0]};
    for (const double label : grid_.values) {
      grid_.header.names.push_back(fmt::format("{}", label));
    }
    grid_.width = width;
    grid_.values.clear();
    grid_.lines.clear();
    unsettled_.clear();
  }

  void add_value(std::string_view field) {
    const Readings readings = table_.readings(field, "the value");
    if (readings.point != readings.comma) {
      if (unsettled_.empty()) {
        first_unsettled_ = field;
        first_unsettled_line_ = table_.line();
      }
      unsettled_.emplace_back(grid_.values.size(), *readings.comma);
    }
    grid_.values.push_back(*readings.point);
  }

  TableReader& table_;
  Grid& grid_;
  std::optional<Selection> selection_;
  Fields selected_;
  std::vector<std::pair<std::size_t, double>> unsettled_;  // index, and value by a decimal comma
  std::string first_unsettled_;
  std::uint64_t first_unsettled_line_ = 0;
};

}  // namespace

void Grid::require_numbers() const {
  for (std::size_t row = 0; row < rows(); ++row) {
    if (has_text(row)) {
      throw error_at(file, lines[row], "the value {} is not a number", excerpt(texts[0]));
    }
  }
}

Grid read_grid(const std::string& path, DecimalMark mark) {
  InputFile file(path);
  check_size_in_advance(file, mark);
  TableReader table = open_table(file, mark);
  if (table.at_end()) {
    throw usage_error("{} {}", file.name(),
                      table.line() == 0 ? "is empty" : "has no rows of numbers");
  }
  Grid grid{.file = file.name(),
            .header = table.header(),
            .blank_separated = table.separator() == kBlanks,
            .width = table.fields().size()};
  GridBuilder builder(table, grid);
  for (; !table.at_end(); table.advance()) {
    builder.add_row();
  }
  builder.finish();
  grid.hash = file.hash();
  return grid;
}

}  // namespace serenade::traffic
