#include <utility>
#include <vector>

#include "api/summary.hpp"
#include "core/errors.hpp"
#include "core/names.hpp"

namespace serenade {
namespace {

using output::Json;

/// Null if there is no such part. An array's parts are named by their index.
const Json* part_of(const Json& whole, std::string_view name) {
  if (whole.is_structured()) {
    for (const auto& part : whole.items()) {
      if (part.key() == name) {
        return &part.value();
      }
    }
  }
  return nullptr;
}

const Json* find(const Json& whole, std::string_view key) {
  const std::size_t dot = key.find('.');
  const Json* part = part_of(whole, key.substr(0, dot));
  return part == nullptr || dot == std::string::npos ? part : find(*part, key.substr(dot + 1));
}

void list_keys(const Json& whole, const std::string& prefix, std::vector<std::string>& keys) {
  for (const auto& part : whole.items()) {
    if (part.value().is_structured()) {
      list_keys(part.value(), prefix + part.key() + ".", keys);
    } else {
      keys.push_back(prefix + part.key());
    }
  }
}

const Json& value_of(const Json& summary, const std::string& key, const char* kind,
                     bool (Json::*is_kind)() const) {
  const Json* value = find(summary, key);
  if (value == nullptr) {
    std::vector<std::string> keys;
    list_keys(summary, "", keys);
    throw usage_error("the results have no key '{}'; did you mean {}?", key,
                      nearest_name(key, keys));
  }
  if (value->is_null()) {
    throw usage_error("{} has no value in this run", key);
  }
  if (!(value->*is_kind)()) {
    throw usage_error("{} is {}, not {}", key,
                      value->is_structured() ? "a group of keys" : value->dump(), kind);
  }
  return *value;
}

}  // namespace

Results::Results(Summary summary) : summary_(std::make_shared<Summary>(std::move(summary))) {}

bool Results::has(const std::string& key) const {
  const Json* value = find(summary_->json, key);
  return value != nullptr && !value->is_null();
}

double Results::number(const std::string& key) const {
  return value_of(summary_->json, key, "a number", &Json::is_number).get<double>();
}

std::uint64_t Results::count(const std::string& key) const {
  return value_of(summary_->json, key, "a count", &Json::is_number_unsigned).get<std::uint64_t>();
}

std::string Results::text(const std::string& key) const {
  return value_of(summary_->json, key, "a text", &Json::is_string).get<std::string>();
}

bool Results::flag(const std::string& key) const {
  return value_of(summary_->json, key, "a flag", &Json::is_boolean).get<bool>();
}

std::string Results::json() const {
  return output::to_text(summary_->json);
}

Results load(const std::string& folder) {
  return Results({output::read_summary(folder)});
}

}  // namespace serenade
