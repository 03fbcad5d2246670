// JSON results for tests, without the slow JSON header in each of them.
#pragma once

#include <cstdint>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <string>

#include "support/process.hpp"

namespace serenade::testing {

/// Keys are dotted, as in "delay.mean". A missing key or a wrong type throws.
class Summary {
 public:
  explicit Summary(const std::string& json);

  [[nodiscard]] double number(const std::string& key) const;
  [[nodiscard]] std::uint64_t count(const std::string& key) const;
  [[nodiscard]] std::string text(const std::string& key) const;
  /// Any value as JSON, such as "true" or "null".
  [[nodiscard]] std::string json(const std::string& key) const;
  /// The dotted key of every value that is no object.
  [[nodiscard]] Arguments keys() const;

  /// What both engines must agree on, and what every placement of the message engine must.
  [[nodiscard]] std::string switch_results() const;
  [[nodiscard]] std::string protocol_results() const;

 private:
  std::shared_ptr<const nlohmann::json> root_;
};

/// Runs `serenade run OPTIONS` in `folder`, or in a scratch one. Throws unless it exits with 0.
Summary run_serenade(int ranks, const Arguments& options, const std::string& folder = "");

}  // namespace serenade::testing
