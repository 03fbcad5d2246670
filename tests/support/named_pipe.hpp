// A named pipe whose other end the test holds, so that it decides when data flows.
#pragma once

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace serenade::testing {

class NamedPipe {
 public:
  explicit NamedPipe(const std::string& path) {
    mkfifo(path.c_str(), 0600);
    // Opened both ways, it does not wait for a reader.
    descriptor_ = open(path.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC);
  }
  NamedPipe(const NamedPipe&) = delete;
  NamedPipe& operator=(const NamedPipe&) = delete;
  ~NamedPipe() { end(); }

  /// `text` must fit into the pipe, which holds 64 KiB.
  void feed(std::string_view text) const {
    if (write(descriptor_, text.data(), text.size()) != static_cast<ssize_t>(text.size())) {
      throw std::runtime_error("cannot feed a named pipe");
    }
  }

  [[nodiscard]] bool is_drained() const {
    int bytes = 0;
    return ioctl(descriptor_, FIONREAD, &bytes) == 0 && bytes == 0;
  }

  /// Call it only once the reader has opened the pipe, or what was fed is lost.
  void end() { close(std::exchange(descriptor_, -1)); }

 private:
  int descriptor_;
};

/// A trace for 11 ports, with a cell at most inputs in each of the slots from `first` to `end` - 1.
inline std::string busy_trace(int first, int end) {
  std::string text = first == 0 ? "slot,input,output\n" : "";
  for (int slot = first; slot < end; ++slot) {
    for (int input = slot % 3; input < 11; ++input) {
      text += std::to_string(slot) + "," + std::to_string(input) + "," +
              std::to_string((slot * slot + input * input * slot + input) % 97 % 11) + "\n";
    }
  }
  return text;
}

}  // namespace serenade::testing
