#include "support/summary.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace serenade::testing {
namespace {

const nlohmann::json& value_at(const nlohmann::json& root, std::string key) {
  std::replace(key.begin(), key.end(), '.', '/');
  return root.at(nlohmann::json::json_pointer("/" + key));
}

void list_keys(const nlohmann::json& object, const std::string& prefix, Arguments& keys) {
  for (const auto& item : object.items()) {
    if (item.value().is_object()) {
      list_keys(item.value(), prefix + item.key() + ".", keys);
    } else {
      keys.push_back(prefix + item.key());
    }
  }
}

std::string lines_of(const Summary& summary, const std::string& keys) {
  std::string text;
  for (const std::string& key : words(keys)) {
    text += key + " " + summary.json(key) + "\n";
  }
  return text;
}

}  // namespace

Summary::Summary(const std::string& json)
    : root_(std::make_shared<nlohmann::json>(nlohmann::json::parse(json))) {}

double Summary::number(const std::string& key) const {
  return value_at(*root_, key);
}

std::uint64_t Summary::count(const std::string& key) const {
  return value_at(*root_, key);
}

std::string Summary::text(const std::string& key) const {
  return value_at(*root_, key);
}

std::string Summary::json(const std::string& key) const {
  return value_at(*root_, key).dump();
}

Arguments Summary::keys() const {
  Arguments keys;
  list_keys(*root_, "", keys);
  return keys;
}

std::string Summary::switch_results() const {
  return lines_of(*this,
                  "digest slots cells throughput delay steady paper cycles "
                  "messages.discovery.count messages.search.count");
}

std::string Summary::protocol_results() const {
  return switch_results() + lines_of(*this, "messages protocol rounds busiest_port controller");
}

Summary run_serenade(int ranks, const Arguments& options, const std::string& folder) {
  const Scratch scratch;
  const Outcome outcome = execute(serenade_on(ranks) + words("run --json") + options,
                                  folder.empty() ? scratch.path() : folder);
  if (outcome.code != 0) {
    throw std::runtime_error("exit code " + std::to_string(outcome.code) + ":\n" + outcome.err);
  }
  return Summary(outcome.out);
}

}  // namespace serenade::testing
