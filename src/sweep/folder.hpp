// A sweep's output folder: the saved points, and whose they are.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "sweep/plan.hpp"
#include "sweep/record.hpp"

namespace serenade::sweep {

inline constexpr const char* kPointsTable = "points.csv";
inline constexpr const char* kPhasesTable = "phases.csv";
inline constexpr const char* kTimingsTable = "timings.csv";

class Folder {
 public:
  /// Changes nothing. Throws a usage Error if the path cannot be a sweep's folder.
  explicit Folder(const std::string& path);

  [[nodiscard]] std::string path_of(const char* name) const { return (path_ / name).string(); }

  /// Throws a usage Error if the folder has results that the plan would not give again.
  void require_only(const Plan& plan) const;
  /// Removes those results.
  void keep_only(const Plan& plan) const;
  void create() const;

  /// Nothing if it is missing or damaged.
  [[nodiscard]] std::optional<Record> load(const Task& task) const;
  void save(const Task& task, const std::string& record) const;

 private:
  [[nodiscard]] std::vector<std::filesystem::path> strangers_to(const Plan& plan) const;

  std::filesystem::path path_;
  std::filesystem::path saved_;
};

}  // namespace serenade::sweep
