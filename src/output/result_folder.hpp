// The folder that gets a run's summary and tables.
#pragma once

#include <string>

#include "emulator/run_result.hpp"

namespace serenade::output {

/// Whether `path` is the summary or a table of a run in `folder`.
bool is_result_file(const std::string& folder, const std::string& path);

class ResultFolder {
 public:
  /// Makes the folder of `--out`, or a new one, and proves that it can be written. Refuses one that
  /// holds results, unless `--overwrite` is given or they are an incomplete run's and it resumes.
  /// `is_inherited` says that `--out` comes from the checkpoint: then a new folder stands in.
  ResultFolder(const emulator::Config& config, bool is_inherited);
  ResultFolder(const ResultFolder&) = delete;
  ResultFolder& operator=(const ResultFolder&) = delete;
  /// Removes the folder again if it is new and got nothing.
  ~ResultFolder();

  [[nodiscard]] const std::string& path() const { return path_; }

  /// The summary comes last, so where it stands, the tables are those of the same run.
  void write(const emulator::RunResult& result, const std::string& summary) const;

 private:
  void make_new(const emulator::Config& config);

  std::string path_;
  bool is_new_ = false;
};

}  // namespace serenade::output
