#include "sweep/folder.hpp"

#include <xxhash.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <set>
#include <sstream>

#include "core/errors.hpp"
#include "core/output_file.hpp"
#include "output/summary.hpp"

namespace serenade::sweep {
namespace {

namespace fs = std::filesystem;

constexpr std::array kTables{kPointsTable, kPhasesTable, kTimingsTable};
constexpr std::size_t kHashDigits = 16;

std::string file_name_of(const Task& task) {
  return fmt::format("{:016x}.json", XXH64(task.key.data(), task.key.size(), 0));
}

bool is_record_name(const std::string& name) {
  return name.find_first_not_of("0123456789abcdef") == kHashDigits &&
         name.substr(kHashDigits) == ".json";
}

std::optional<Record> read_record(const fs::path& path) {
  std::error_code error;
  if (!fs::is_regular_file(path, error)) {
    return std::nullopt;
  }
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return parse_record(text.str(), path.string());
}

/// A failed point has no result to lose.
bool holds_a_result(const fs::path& path) {
  const std::optional<Record> record = read_record(path);
  return !record || !record->has_failed();
}

}  // namespace

Folder::Folder(const std::string& path) : path_(path), saved_(path_ / "points") {
  std::error_code error;
  for (const fs::path& folder : {path_, saved_}) {
    if (fs::exists(folder, error) && !fs::is_directory(folder, error)) {
      throw usage_error("{} is not a folder: give another --out", folder.string());
    }
  }
  if (fs::exists(path_ / output::kSummaryFile, error)) {
    throw usage_error("{} holds a run's results: give the sweep a folder of its own", path);
  }
}

std::vector<fs::path> Folder::strangers_to(const Plan& plan) const {
  std::set<std::string> own;
  for (const Task& task : plan.tasks) {
    own.insert(file_name_of(task));
  }
  std::vector<fs::path> strangers;
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(saved_, error)) {
    const std::string name = entry.path().filename().string();
    if (is_record_name(name) && !own.contains(name)) {
      strangers.push_back(entry.path());
    }
  }
  return strangers;
}

void Folder::require_only(const Plan& plan) const {
  const std::vector<fs::path> strangers = strangers_to(plan);
  if (const auto count = std::count_if(strangers.begin(), strangers.end(), holds_a_result)) {
    throw usage_error(
        "{} holds {} point{} of another experiment, or from before an option or an input file "
        "changed: give another --out, or add --overwrite to drop those and keep the rest",
        path_.string(), count, count == 1 ? "" : "s");
  }
  std::error_code error;
  for (const char* table : kTables) {
    if (fs::exists(path_ / table, error) &&
        (!fs::exists(saved_, error) || fs::is_empty(saved_, error))) {
      throw usage_error(
          "{} exists without its saved points: give another --out, or add --overwrite",
          path_of(table));
    }
  }
}

void Folder::keep_only(const Plan& plan) const {
  std::vector<fs::path> doomed = strangers_to(plan);
  for (const char* table : kTables) {
    doomed.insert(doomed.begin(), path_ / table);
  }
  for (const fs::path& path : doomed) {
    std::error_code error;
    if (!fs::remove(path, error) && error) {
      throw system_failure("cannot remove {}: {}", path.string(), error.message());
    }
  }
}

void Folder::create() const {
  std::error_code error;
  if (!fs::create_directories(saved_, error) && error) {
    throw system_failure("cannot make the folder {}: {}", saved_.string(), error.message());
  }
}

std::optional<Record> Folder::load(const Task& task) const {
  std::optional<Record> record = read_record(saved_ / file_name_of(task));
  return record && record->key == task.key ? record : std::nullopt;
}

void Folder::save(const Task& task, const std::string& record) const {
  // Other ranks wait for rank 0 meanwhile, and a record that a power cut damages is run again.
  OutputFile file((saved_ / file_name_of(task)).string());
  file.append(record);
  file.commit_in_haste();
}

}  // namespace serenade::sweep
