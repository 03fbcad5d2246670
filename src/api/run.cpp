#include "emulator/run.hpp"

#include <optional>
#include <utility>

#include "api/summary.hpp"
#include "core/build_info.hpp"
#include "output/result_folder.hpp"
#include "output/timeline.hpp"

namespace serenade {

Results run(const Options& options) {
  fabric::SoloNetwork network;
  emulator::Run emulation(options, network);
  // A checkpoint remembers its run's folder, but only the caller may ask for one.
  std::optional<output::ResultFolder> folder;
  if (options.contains("out")) {
    folder.emplace(emulation.config(), false);
  }
  Log silence;
  emulator::RunResult result = emulation.execute(silence);
  const std::string summary = output::to_text(output::summarise(result));

  // As in the command, a failure before the first slot leaves no results.
  if (result.ending != emulator::Ending::kFailed || result.statistics.slots != 0) {
    try {
      if (folder) {
        folder->write(result, summary);
      }
      if (!result.config.timeline.empty()) {
        output::write_timeline(result.config.timeline, std::move(result.timeline));
      }
    } catch (const Error& error) {
      result.error = result.error.value_or(error);
    }
  }
  if (result.error) {
    throw Error(*result.error);
  }
  // Read back from the text, so that every value has the type that `load` would give it.
  return Results({output::Json::parse(summary)});
}

std::string version() {
  return build_info().version;
}

}  // namespace serenade
