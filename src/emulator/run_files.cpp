#include "emulator/run_files.hpp"

#include <filesystem>

#include "core/errors.hpp"
#include "core/output_file.hpp"

namespace serenade::emulator {
namespace {

namespace fs = std::filesystem;

bool is_stream(const std::string& path) {
  std::error_code error;
  return path == "-" || fs::is_other(path, error);
}

}  // namespace

void check_run_files(const Config& config) {
  const bool continues_checkpoint =
      !config.resume.empty() && is_same_place(config.resume, config.checkpoint);
  Options users;
  for (const std::string name :
       {"matrix", "trace", "resume", "checkpoint", "schedule-out", "trace-out", "timeline"}) {
    const auto option = config.options.find(name);
    if (option == config.options.end() || is_stream(option->second) ||
        (name == "resume" && continues_checkpoint)) {
      continue;
    }
    const bool is_output = name != "matrix" && name != "trace" && name != "resume";
    for (const auto& [other, path] : users) {
      if (is_same_place(option->second, path)) {
        throw usage_error("--{} and --{} are the same file, {}", other, name, path);
      }
      if (is_output && writing_replaces(option->second, path)) {
        throw usage_error("--{} is first written to {}, which is the file of --{}", name, path,
                          other);
      }
    }
    users.insert(*option);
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
