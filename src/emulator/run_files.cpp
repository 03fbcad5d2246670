#include "emulator/run_files.hpp"

#include <filesystem>
#include <map>

#include "core/errors.hpp"
#include "core/output_file.hpp"

namespace serenade::emulator {
namespace {

namespace fs = std::filesystem;

fs::path resolved(const std::string& path) {
  std::error_code error;
  const fs::path canonical = fs::weakly_canonical(fs::absolute(path), error);
  return error ? fs::path(path) : canonical;
}

bool is_stream(const std::string& path) {
  std::error_code error;
  return path == "-" || fs::is_other(path, error);
}

}  // namespace

void check_run_files(const Config& config) {
  const bool continues_checkpoint =
      !config.resume.empty() && resolved(config.resume) == resolved(config.checkpoint);
  std::map<fs::path, std::string> users;
  for (const std::string name :
       {"matrix", "trace", "resume", "checkpoint", "schedule-out", "trace-out", "timeline"}) {
    const auto option = config.options.find(name);
    if (option == config.options.end() || is_stream(option->second) ||
        (name == "resume" && continues_checkpoint)) {
      continue;
    }
    if (const auto [other, is_new] = users.emplace(resolved(option->second), name); !is_new) {
      throw usage_error("--{} and --{} are the same file, {}", other->second, name, option->second);
    }
  }
  std::error_code error;
  if (!continues_checkpoint && !config.overwrite && fs::is_regular_file(config.checkpoint, error)) {
    throw usage_error("{0} already exists: continue it with --resume {0}, or add --overwrite",
                      config.checkpoint);
  }
  if (is_stream(config.checkpoint)) {
    throw usage_error("--checkpoint takes a regular file, which {} is not", config.checkpoint);
  }
  for (const std::string& path : {config.checkpoint, config.timeline}) {
    if (!path.empty() && !is_stream(path)) {
      const OutputFile trial(path);
    }
  }
}

}  // namespace serenade::emulator
