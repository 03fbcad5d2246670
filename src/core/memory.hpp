// How much memory this process has needed.
#pragma once

#include <cstdint>
#include <fstream>
#include <string>

namespace serenade {

/// The most resident bytes so far, or 0 if the system does not say. Unlike getrusage, it does not
/// start from the launcher's own peak.
inline std::uint64_t peak_memory() {
  std::ifstream status("/proc/self/status");
  std::uint64_t kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") {
      status >> kibibytes;
    }
  }
  return kibibytes * 1024;
}

}  // namespace serenade
