// The bytes of a file, a pipe or standard input.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>

struct XXH64_state_s;

namespace serenade::traffic {

class InputFile {
 public:
  /// "-" is standard input.
  explicit InputFile(const std::string& path);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  [[nodiscard]] const std::string& name() const { return name_; }
  /// Only a regular file has a size and can be rewound.
  [[nodiscard]] bool regular() const { return regular_; }
  [[nodiscard]] std::uint64_t size() const { return size_; }
  /// XXH64 of the bytes read since the start.
  [[nodiscard]] std::uint64_t hash() const;

  /// Waits for at least one byte, and returns 0 only at the end.
  std::size_t read(std::span<char> room);
  void rewind();

 private:
  std::string name_;
  std::shared_ptr<XXH64_state_s> hash_;
  int descriptor_ = -1;
  bool regular_ = false;
  std::uint64_t size_ = 0;
  std::int64_t start_ = 0;  // standard input may arrive partly read
  std::int64_t offset_ = 0;
};

}  // namespace serenade::traffic
