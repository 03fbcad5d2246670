// Sparse matrices: a row of source, destination and value for each pair.
#include <algorithm>
#include <tuple>

#include "traffic/matrix/forms.hpp"
#include "traffic/text/columns.hpp"

namespace serenade::traffic {
namespace {

struct Layout {
  std::size_t input = 0;
  std::size_t output = 1;
  std::size_t value = 2;
};

Layout layout_of(const Grid& grid) {
  const Header& header = grid.header;
  const Columns columns = find_columns(header.names);
  if (columns.slot && columns.names_ports()) {
    throw error_at(grid.file, header.line,
                   "this is the header of a trace; give the file to --trace");
  }
  if (grid.width != 3) {
    throw error_at(grid.file, grid.lines[0],
                   "the row has {} fields, but a triple is source, destination and value",
                   grid.width);
  }
  if (columns.names_ports() && !columns.repeated && header.names.size() == 3) {
    return {*columns.input, *columns.output, 3 - *columns.input - *columns.output};
  }
  const bool out_of_place = columns.input.value_or(0) != 0 || columns.output.value_or(1) != 1 ||
                            (columns.value.value_or(2) != 2 && !grid.blank_separated);
  if (columns.names_ports() || (header.names.size() == 3 && out_of_place)) {
    throw error_at(grid.file, header.line,
                   "the header must name source, destination and value, once each; if it is a "
                   "title, start it with #");
  }
  return {};
}

/// The number of the first port. A file that names neither 0 nor 1 could count from either.
Port base_of(const Grid& grid, const Layout& layout, const Spec& spec) {
  double lowest = kMaxPorts;
  for (std::size_t row = 0; row < grid.rows(); ++row) {
    for (const double port : {grid.at(row, layout.input), grid.at(row, layout.output)}) {
      if (port != std::floor(port)) {
        throw error_at(grid.file, grid.lines[row],
                       "the rows of 3 values are not a square matrix, and as triples, port {} is "
                       "not a whole number",
                       port);
      }
      lowest = std::min(lowest, port);
    }
  }
  if (!spec.port_base && lowest > 1) {
    throw usage_error("{} names neither port 0 nor port 1; give --port-base 0 or 1", grid.file);
  }
  return spec.port_base.value_or(static_cast<Port>(lowest));
}

/// Sorts the rates, and adds up those of one pair.
void merge_pairs(const Grid& grid, Matrices& matrices) {
  std::vector<Rate>& rates = matrices.rates;
  const auto pair = [](const Rate& rate) { return std::tie(rate.input, rate.output); };
  std::stable_sort(rates.begin(), rates.end(),
                   [&](const Rate& a, const Rate& b) { return pair(a) < pair(b); });
  std::size_t kept = 0;
  for (const Rate& rate : rates) {
    if (kept == 0 || pair(rates[kept - 1]) != pair(rate)) {
      rates[kept++] = rate;
      continue;
    }
    rates[kept - 1].value += rate.value;
    if (std::isinf(rates[kept - 1].value)) {
      throw usage_error("{}: the values of one pair add up to more than a finite number",
                        grid.file);
    }
  }
  if (kept != rates.size()) {
    matrices.notes.push_back(fmt::format("{}: {} of the triples repeat a pair, and are added to it",
                                         grid.file, rates.size() - kept));
  }
  rates.resize(kept);
}

}  // namespace

Matrices read_triples(const Grid& grid, const Spec& spec) {
  const Layout layout = layout_of(grid);
  grid.require_numbers();
  const Port base = base_of(grid, layout, spec);
  const Port highest = spec.ports.value_or(kMaxPorts) - 1 + base;
  Matrices matrices{spec.ports.value_or(2)};
  for (std::size_t row = 0; row < grid.rows(); ++row) {
    const auto port_in = [&](std::size_t column) {
      const double number = grid.at(row, column);
      if (number < base || number > highest) {
        throw error_at(grid.file, grid.lines[row], "port {} is out of the range {} to {}{}", number,
                       base, highest, spec.ports ? " that --ports allows" : "");
      }
      const Port port = static_cast<Port>(number) - base;
      matrices.ports = std::max(matrices.ports, port + 1);
      return port;
    };
    const Port input = port_in(layout.input);
    matrices.add(input, port_in(layout.output), grid.at(row, layout.value));
  }
  if (!spec.ports && matrices.ports > 2 * grid.rows()) {
    matrices.notes.push_back(
        fmt::format("{}: read as {} triples, which leave most of {} ports idle", grid.file,
                    grid.rows(), matrices.ports));
  }
  if (grid.header.names.size() == 3 && !find_columns(grid.header.names).names_ports()) {
    matrices.notes.push_back(
        fmt::format("{}: the names on line {} are not known, so the columns are taken for source, "
                    "destination and value",
                    grid.file, grid.header.line));
  }
  merge_pairs(grid, matrices);
  matrices.close_matrix();
  matrices.form =
      fmt::format("{} triples for {} ports numbered from {}", grid.rows(), matrices.ports, base);
  return matrices;
}

}  // namespace serenade::traffic
