#include "output/result_folder.hpp"

#include <fmt/chrono.h>

#include <algorithm>
#include <ctime>
#include <deque>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "core/errors.hpp"
#include "core/interrupts.hpp"
#include "core/output_file.hpp"
#include "emulator/run_options.hpp"
#include "output/summary.hpp"
#include "output/tables.hpp"

namespace serenade::output {
namespace {

namespace fs = std::filesystem;

bool holds_results(const fs::path& folder) {
  std::error_code error;
  return fs::exists(folder / kSummaryFile, error) ||
         std::any_of(tables().begin(), tables().end(),
                     [&](const Table& table) { return fs::exists(folder / table.file, error); });
}

/// Tables without a summary are what a kill leaves in the middle of `write`.
bool holds_incomplete_run(const fs::path& folder) {
  std::error_code error;
  try {
    return !fs::exists(folder / kSummaryFile, error) ||
           read_summary(folder.string())["complete"] == false;
  } catch (const Error&) {
    return false;
  }
}

bool make_folder(const std::string& path) {
  std::error_code error;
  const bool is_new = fs::create_directories(path, error);
  if (error) {
    throw system_failure("cannot make the folder {}: {}", path, error.message());
  }
  return is_new;
}

void refuse_clashes(const emulator::Config& config) {
  std::error_code error;
  if (fs::exists(fs::path(config.out) / "points.csv", error) ||
      fs::is_directory(fs::path(config.out) / "points", error)) {
    throw usage_error("{} holds a sweep: choose another --out", config.out);
  }
  for (const auto& [name, value] : config.options) {
    if (find_option(emulator::run_options(), name)->type == OptionType::kPath &&
        is_result_file(config.out, value)) {
      throw usage_error("--{} names {}, which is one of the results in --out", name, value);
    }
  }
}

}  // namespace

bool is_result_file(const std::string& folder, const std::string& path) {
  const auto is_at = [&](const char* file) {
    return writing_replaces((fs::path(folder) / file).string(), path);
  };
  return is_at(kSummaryFile) || std::any_of(tables().begin(), tables().end(),
                                            [&](const Table& table) { return is_at(table.file); });
}

ResultFolder::ResultFolder(const emulator::Config& config, bool is_inherited) : path_(config.out) {
  if (!path_.empty()) {
    refuse_clashes(config);
  }
  const bool is_taken = !path_.empty() && !config.overwrite && holds_results(path_) &&
                        (config.resume.empty() || !holds_incomplete_run(path_));
  if (is_taken && !is_inherited) {
    throw usage_error("{} already holds results: choose another --out, or add --overwrite", path_);
  }
  std::error_code error;
  const bool is_gone = is_inherited && !fs::is_directory(fs::path(path_).parent_path(), error);
  if (path_.empty() || is_taken || is_gone) {
    make_new(config);
  } else {
    is_new_ = make_folder(path_);
  }
  OutputFile trial((fs::path(path_) / kSummaryFile).string());
}

ResultFolder::~ResultFolder() {
  if (is_new_) {
    std::error_code not_empty;
    fs::remove(path_, not_empty);
  }
}

void ResultFolder::make_new(const emulator::Config& config) {
  const std::string stem =
      fmt::format("results/runs/{:%Y%m%d-%H%M%S}-{}-{}", fmt::localtime(std::time(nullptr)),
                  config.scheduler->name, config.settings.ports);
  for (unsigned attempt = 1; !is_new_; ++attempt) {
    path_ = attempt == 1 ? stem : fmt::format("{}-{}", stem, attempt);
    is_new_ = make_folder(path_);
  }
}

void ResultFolder::write(const emulator::RunResult& result, const std::string& summary) const {
  // Earlier results give way only once all the new ones are on the disk.
  const fs::path folder(path_);
  std::deque<OutputFile> files;
  for (const Table& table : tables()) {
    files.emplace_back((folder / table.file).string()).append(table.contents(result));
  }
  files.emplace_back((folder / kSummaryFile).string()).append(summary);
  for (OutputFile& file : files) {
    file.flush();
  }
  std::error_code missing;
  if (!files.back().is_stream()) {
    fs::remove(folder / kSummaryFile, missing);
  }
  for (OutputFile& file : files) {
    // After SIGTERM, mpirun allows a second at most.
    if (terminating_signal() != 0) {
      file.commit_in_haste();
    } else {
      file.commit();
    }
  }
}

}  // namespace serenade::output
