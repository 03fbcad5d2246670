// The forms of a matrix file, each read from a Grid into sparse rates.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "core/types.hpp"
#include "traffic/matrix/grid.hpp"
#include "traffic/source.hpp"

namespace serenade::traffic {

struct Rate {
  ShortPort input;
  ShortPort output;
  double value;  // above 0, in the file's unit
};

/// One matrix, or several in time order. Each is sorted by input, then output, so that every form
/// of the same matrix gives the same arrivals.
struct Matrices {
  Port ports = 0;
  std::string form;  // such as "a square 4 x 4 matrix"
  std::vector<Rate> rates;
  std::vector<std::size_t> ends;  // of each matrix in `rates`
  std::vector<std::string> notes;

  void add(std::size_t input, std::size_t output, double value) {
    if (value > 0) {
      rates.push_back({static_cast<ShortPort>(input), static_cast<ShortPort>(output), value});
    }
  }
  void close_matrix() { ends.push_back(rates.size()); }
};

/// Which edges of a grid are labels around a square of rates.
struct Labelling {
  bool top_row = false;
  bool first_column = false;
};

/// The labelling that the grid's own text or counting shows.
std::optional<Labelling> evident_labelling(const Grid& grid);

/// N, if rows of this grid can be flattened N x N matrices.
std::optional<Port> series_ports(const Grid& grid);

Matrices read_square(const Grid& grid);
/// With `insisted`, the user has named the form, so labels need not be evident nor match.
Matrices read_labelled(const Grid& grid, bool insisted);
Matrices read_triples(const Grid& grid, const Spec& spec);
Matrices read_series(const Grid& grid);

/// In the order of --matrix-format's names.
enum class MatrixFormat : std::uint8_t { kAuto, kSquare, kLabelled, kTriples, kSeries };

/// Throws if no form fits, or if several do and --ports does not tell them apart.
MatrixFormat recognise(const Grid& grid, const Spec& spec);

}  // namespace serenade::traffic
