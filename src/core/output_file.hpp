// Files that appear whole or not at all.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace serenade {

/// Writes to PATH.partial, which `commit` renames to PATH. A pipe or a device is written in place.
/// Every failure throws a system Error that names the file.
class OutputFile {
 public:
  /// Keeps the first `keep` bytes that an earlier, interrupted writer left.
  explicit OutputFile(std::string path, std::uint64_t keep = 0);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  /// Removes the partial file, unless `sync` has promised it to a checkpoint.
  ~OutputFile();

  [[nodiscard]] bool is_stream() const { return is_stream_; }

  void append(std::string_view bytes);
  void flush();
  /// Puts everything so far on the disk, and returns its size.
  std::uint64_t sync();
  void commit();

 private:
  void write_all(std::string_view bytes);
  [[noreturn]] void fail() const;

  std::string path_;
  std::string partial_;  // empty when writing in place
  std::string buffer_;
  std::uint64_t size_;
  int descriptor_ = -1;
  bool is_kept_;
  bool is_stream_ = false;
};

/// Replaces a file atomically. After a failure the old one is as it was.
void write_file(const std::string& path, std::string_view contents);

}  // namespace serenade
