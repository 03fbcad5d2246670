// The look of a series. Marker and dashes tell series apart where colour does not.
#pragma once

#include <string>

namespace serenade::report {

struct Style {
  const char* colour;
  /// gnuplot's number of a filled marker. The one before it is the same shape, hollow.
  int marker;
  const char* dashes;
  double width;

  /// As gnuplot's options.
  [[nodiscard]] std::string line() const;
  [[nodiscard]] std::string point(bool is_filled) const;
};

Style style_of(int index);

}  // namespace serenade::report
