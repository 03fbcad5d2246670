#include "traffic/text/numbers.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <string>

#include "traffic/text/fields.hpp"

namespace serenade::traffic {
namespace {

std::optional<double> read_plain(std::string_view text) {
  double value = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (fault == std::errc::invalid_argument || end != text.data() + text.size()) {
    return std::nullopt;
  }
  if (fault == std::errc::result_out_of_range) {
    const bool tiny = text.find('-', 1) != std::string_view::npos;
    return tiny && text.front() != '-' ? 0 : std::numeric_limits<double>::infinity();
  }
  return value;
}

std::size_t leading_digits(std::string_view text) {
  return std::find_if_not(text.begin(), text.end(), is_digit) - text.begin();
}

/// Drops the marks between thousands, which must stand before groups of exactly three digits.
std::optional<double> read_marked(std::string_view text, char decimal, std::string_view thousands) {
  std::string plain;
  const auto take = [&](std::size_t count) {
    plain += text.substr(0, count);
    text.remove_prefix(count);
  };
  take(text.starts_with('-') ? 1 : 0);
  const std::size_t lead = leading_digits(text);
  const bool may_group = lead >= 1 && lead <= 3 && text.front() != '0';
  take(lead);
  const std::array<std::string_view, 7> marks{
      thousands, " ", "'", "\xa0", "\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x99"};
  const auto* mark = std::find_if(marks.begin(), marks.end(),
                                  [text](std::string_view one) { return text.starts_with(one); });
  if (may_group && mark != marks.end()) {
    while (text.starts_with(*mark) && leading_digits(text.substr(mark->size())) == 3) {
      text.remove_prefix(mark->size());
      take(3);
    }
    // Nobody writes both thousands and an exponent, so 1.234e5 has one meaning.
    if (text.find_first_of("eE") != std::string_view::npos) {
      return std::nullopt;
    }
  }
  if (text.starts_with(decimal)) {
    plain += '.';
    text.remove_prefix(1);
  }
  if (text.find('.') != std::string_view::npos) {
    return std::nullopt;
  }
  take(text.size());
  return read_plain(plain);
}

}  // namespace

Readings read_number(std::string_view field) {
  if (const auto digits = read_digits(field)) {
    return {static_cast<double>(*digits), static_cast<double>(*digits)};
  }
  if (field.starts_with('+') && !field.starts_with("+-")) {
    field.remove_prefix(1);
  }
  return {read_marked(field, '.', ","), read_marked(field, ',', ".")};
}

}  // namespace serenade::traffic
