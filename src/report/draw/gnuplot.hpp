// Draws plots with the gnuplot on PATH.
#pragma once

#include <optional>
#include <string>

#include "report/plot.hpp"

namespace serenade::report {

struct Drawing {
  std::string svg;
  /// Empty if this gnuplot cannot make one.
  std::string pdf;
};

class Gnuplot {
 public:
  /// Empty if there is none, or only one that is too old.
  static std::optional<Gnuplot> find();

  [[nodiscard]] bool makes_pdf() const { return makes_pdf_; }
  /// Throws a system Error with gnuplot's own words if it fails.
  [[nodiscard]] Drawing draw(const Plot& plot) const;

 private:
  explicit Gnuplot(bool makes_pdf) : makes_pdf_(makes_pdf) {}

  bool makes_pdf_;
};

}  // namespace serenade::report
