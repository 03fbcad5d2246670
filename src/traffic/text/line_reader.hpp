// Lines of text in any common encoding, with any line ending.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/errors.hpp"
#include "traffic/text/input_file.hpp"

namespace serenade::traffic {

template <typename... Args>
[[nodiscard]] Error error_at(const std::string& file, std::uint64_t line,
                             fmt::format_string<Args...> format, Args&&... args) {
  return usage_error("{}, line {}: {}", file, line,
                     fmt::format(format, std::forward<Args>(args)...));
}

/// UTF-16 becomes UTF-8. Other bytes pass unchanged: numbers and column names are ASCII in every
/// code page, and labels are only compared with each other.
class LineReader {
 public:
  explicit LineReader(InputFile& file);

  /// The view lasts until the next call.
  std::optional<std::string_view> next();
  /// Of the latest line, from 1.
  [[nodiscard]] std::uint64_t number() const { return number_; }

 private:
  enum class Encoding : std::uint8_t { kBytes, kUtf16Little, kUtf16Big };

  bool read_more();
  void detect_encoding();
  void decode();
  bool refill();

  InputFile& file_;
  Encoding encoding_ = Encoding::kBytes;
  std::string raw_;
  std::string text_;
  std::size_t start_ = 0;  // of the next line in text_
  std::uint64_t number_ = 0;
  bool after_return_ = false;
  bool ended_ = false;
};

}  // namespace serenade::traffic
