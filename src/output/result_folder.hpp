// The folder that gets a run's summary and tables.
#pragma once

#include <optional>
#include <string>

#include "core/log.hpp"
#include "core/output_file.hpp"
#include "emulator/run_result.hpp"

namespace serenade::output {

/// Whether `path` is the summary or a table of a run in `folder`.
bool is_result_file(const std::string& folder, const std::string& path);

/// For a folder whose results have just been replaced.
void warn_of_stale_report(const std::string& folder, Log& log);

class ResultFolder {
 public:
  /// Makes the folder of `--out`, or a new one, and keeps other runs out of it. Refuses one that
  /// holds results, unless `--overwrite` is given or they are those of the run that resumes.
  /// `is_inherited` says that `--out` comes from the checkpoint: then a new folder stands in.
  ResultFolder(const emulator::Config& config, bool is_inherited);
  ResultFolder(const ResultFolder&) = delete;
  ResultFolder& operator=(const ResultFolder&) = delete;
  /// Removes the folder again if it is new and got nothing.
  ~ResultFolder();

  [[nodiscard]] const std::string& path() const { return path_; }

  /// The summary comes last, so where it stands, the tables are those of the same run.
  void write(const emulator::RunResult& result, const std::string& summary);

 private:
  void make_new(const emulator::Config& config);

  std::string path_;
  bool is_new_ = false;
  /// Open from the start, which proves that it can be written, and locks it.
  std::optional<OutputFile> summary_;
};

}  // namespace serenade::output
