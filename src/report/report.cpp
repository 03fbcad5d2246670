#include "report/report.hpp"

#include <filesystem>
#include <fstream>
#include <set>
#include <sstream>

#include "core/errors.hpp"
#include "core/output_file.hpp"
#include "output/summary.hpp"
#include "report/html.hpp"
#include "report/run/run_page.hpp"
#include "report/sweep/points.hpp"
#include "report/sweep/sweep_page.hpp"

namespace serenade::report {
namespace {

namespace fs = std::filesystem;

constexpr const char* kInstallGnuplot =
    "There are no plots, because gnuplot 5.4 or later was not found. Install it (on Debian and "
    "Ubuntu: sudo apt install gnuplot-nox) and run serenade report again.";

Page page_of(const fs::path& folder) {
  std::error_code error;
  if (!fs::is_directory(folder, error)) {
    throw usage_error("{} is not a folder: give the --out folder of a run or a sweep",
                      folder.string());
  }
  const bool is_run = fs::exists(folder / output::kSummaryFile, error);
  const bool is_sweep = fs::exists(folder / kPointsFile, error);
  if (error) {
    throw usage_error("cannot read {}: {}", folder.string(), error.message());
  }
  if (is_run == is_sweep) {
    throw usage_error("{} holds {} a run's {} {} a sweep's {}{}", folder.string(),
                      is_run ? "both" : "neither", output::kSummaryFile, is_run ? "and" : "nor",
                      kPointsFile,
                      is_run ? "" : "; if a sweep was interrupted there, run it again");
  }
  return is_run ? run_page(folder.string()) : sweep_page(folder.string());
}

Drawings draw_all(const Page& page, const Gnuplot& gnuplot, Log& log) {
  Drawings drawings;
  for (const Section& section : page.sections) {
    for (const Plot& plot : section.plots) {
      log.detail("drawing " + plot.name);
      drawings[plot.name] = gnuplot.draw(plot);
    }
  }
  return drawings;
}

/// The files of the report that is about to be replaced. Whatever else is there is the user's.
std::set<std::string> earlier_plot_files(const fs::path& page) {
  std::error_code error;
  std::ostringstream html;
  if (fs::is_regular_file(page, error)) {
    html << std::ifstream(page, std::ios::binary).rdbuf();
  }
  const std::vector<std::string> files = linked_plot_files(html.str());
  return {files.begin(), files.end()};
}

void write_plots(const fs::path& folder, const Drawings& drawings, std::set<std::string> stale) {
  std::error_code error;
  if (!drawings.empty() && !fs::create_directory(folder, error) && error) {
    throw system_failure("cannot make the folder {}: {}", folder.string(), error.message());
  }
  for (const auto& [name, drawing] : drawings) {
    write_file((folder / (name + ".svg")).string(), drawing.svg);
    stale.erase(name + ".svg");
    if (!drawing.pdf.empty()) {
      write_file((folder / (name + ".pdf")).string(), drawing.pdf);
      stale.erase(name + ".pdf");
    }
  }
  for (const std::string& file : stale) {
    fs::remove(folder / file, error);
  }
}

}  // namespace

std::string write_report(const std::string& folder, Log& log) {
  const Page page = page_of(folder);
  const fs::path path = fs::path(folder) / "report.html";
  const std::optional<Gnuplot> gnuplot = Gnuplot::find();
  const Drawings drawings = gnuplot ? draw_all(page, *gnuplot, log) : Drawings();
  OutputFile file(path.string());
  file.append(as_html(page, drawings, gnuplot ? "" : kInstallGnuplot));
  file.flush();
  if (!gnuplot) {
    log.warn(kInstallGnuplot);
  } else {
    write_plots(fs::path(folder) / kPlotFolder, drawings, earlier_plot_files(path));
    if (!gnuplot->makes_pdf()) {
      log.note("this gnuplot has no pdfcairo terminal, so the plots come as SVG only");
    }
  }
  file.commit();
  return path.string();
}

}  // namespace serenade::report
