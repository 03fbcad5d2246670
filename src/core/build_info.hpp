// What this binary was built from. The build generates the definition.
#pragma once

namespace serenade {

struct BuildInfo {
  const char* version;
  /// A hash of every file under src/ and include/.
  const char* source_hash;
  const char* compiler;
};

BuildInfo build_info();

}  // namespace serenade
