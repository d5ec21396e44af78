#include "io/job/toml_value.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "algorithms/core/names.hpp"

namespace fairgrid {

void TomlValue::fail(std::string_view cause) const {
  file_->fail(std::max(1U, node_->source().begin.line), cause);
}

Value TomlValue::scalar() const {
  if (const auto* flag = node_->as_boolean()) return flag->get();
  if (const auto* integer = node_->as_integer()) return integer->get();
  if (const auto* real = node_->as_floating_point()) return real->get();
  if (const auto* text = node_->as_string()) {
    if (text->get().find('\0') != std::string::npos) fail("text cannot hold a zero character");
    return text->get();
  }
  fail(fmt::format("{} must be a single number, text, true or false", key_));
}

std::string TomlValue::text() const {
  if (!node_->is_string()) fail(fmt::format("{} must be text in quotes", key_));
  return to_text(scalar());
}

std::int64_t TomlValue::integer(std::int64_t lowest, std::int64_t highest) const {
  const Parameter range = Parameter::integer(key_, "", lowest, highest);
  return std::get<std::int64_t>(blame([&] { return range.accept(scalar()); }));
}

std::vector<TomlValue> TomlValue::items() const {
  if (!node_->is_array()) return {*this};
  std::vector<TomlValue> values;
  for (const toml::node& item : *node_->as_array()) values.emplace_back(*file_, item, key_);
  return values;
}

std::vector<std::string> TomlValue::texts() const {
  std::vector<std::string> values;
  for (const TomlValue& item : items()) values.push_back(item.text());
  return values;
}

Axis TomlValue::axis(const Parameter* parameter) const {
  Axis axis{key_};
  std::set<Value> seen;
  for (const TomlValue& item : items()) {
    Value value = item.scalar();
    if (parameter != nullptr) value = item.blame([&] { return parameter->accept(value); });
    if (!seen.insert(value).second)
      item.fail(fmt::format("{} lists {} twice", key_, to_text(value)));
    axis.values.push_back(std::move(value));
  }
  if (axis.values.empty()) fail(fmt::format("the axis {} is empty: give it a value", key_));
  return axis;
}

std::vector<TomlValue> TomlValue::members() const {
  if (!node_->is_table()) fail(fmt::format("{} must be a table of keys and values", key_));
  std::vector<TomlValue> values;
  for (const auto& [key, node] : *node_->as_table()) {
    values.emplace_back(*file_, node, std::string(key.str()));
  }
  std::stable_sort(values.begin(), values.end(), [](const TomlValue& one, const TomlValue& other) {
    return one.node_->source().begin < other.node_->source().begin;
  });
  return values;
}

std::optional<TomlValue> TomlValue::find(std::string_view key) const {
  if (!node_->is_table()) fail(fmt::format("{} must be a table of keys and values", key_));
  const toml::node* node = node_->as_table()->get(key);
  if (node == nullptr) return std::nullopt;
  return TomlValue(*file_, *node, std::string(key));
}

TomlValue TomlValue::at(std::string_view key) const {
  if (auto value = find(key)) return *value;
  fail(fmt::format("{} is missing from {}", key, key_));
}

void TomlValue::allow_keys(const std::vector<std::string>& keys) const {
  for (const TomlValue& member : members()) {
    if (std::ranges::count(keys, member.key_) == 0) {
      member.fail(unknown_name("key", member.key_, keys));
    }
  }
}

toml::table parse_toml(const TextFile& file) {
  // toml++ limits the nesting of values, but recurses without limit on the parts of a dotted key.
  constexpr int most_dots = 200;
  int dots = 0;
  char quote = 0;
  for (std::size_t at = 0; at < file.text.size(); ++at) {
    const char letter = file.text[at];
    if (letter == '\\' && quote == '"') {
      ++at;
    } else if (letter == '\n' || (letter == ',' && quote == 0)) {
      dots = quote = 0;
    } else if (letter == quote) {
      quote = 0;
    } else if (quote == 0 && (letter == '"' || letter == '\'')) {
      quote = letter;
    } else if (letter == '.' && ++dots > most_dots) {
      file.fail(file.line_at(at), fmt::format("a key or value has more than {} dots", most_dots));
    }
  }
  try {
    return toml::parse(file.text);
  } catch (const toml::parse_error& error) {
    file.fail(error.source().begin.line, fmt::format("invalid TOML: {}", error.description()));
  }
}

}  // namespace fairgrid
