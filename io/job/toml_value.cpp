#include "io/job/toml_value.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "algorithms/core/names.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// The position of the last quote of the string that opens at `start`, or past the text.
std::size_t end_of_string(std::string_view text, std::size_t start) {
  const char mark = text[start];
  const bool tripled = text.substr(start, 3) == std::string(3, mark);
  const std::string quotes(tripled ? 3 : 1, mark);
  std::size_t at = start + quotes.size();
  while (at < text.size() && !text.substr(at).starts_with(quotes)) {
    at += mark == '"' && text[at] == '\\' ? 2 : 1;
  }
  return tripled ? std::min(text.find_first_not_of(mark, at), text.size()) - 1 : at;
}

/// toml++ recurses without limit on the parts of a dotted key.
void refuse_deep_nesting(const TextFile& file) {
  constexpr int deepest = 32;
  const std::string_view text = file.text;
  int brackets = 0;
  int dots = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    if (letter == '"' || letter == '\'') at = end_of_string(text, at);
    if (letter == '#') at = std::min(text.find('\n', at), text.size()) - 1;
    if (letter == '[' || letter == '{') ++brackets;
    if (letter == ']' || letter == '}') --brackets;
    if (letter == '.') ++dots;
    if (letter == '\n' || letter == ',') dots = 0;
    if (std::max(brackets, dots) > deepest) {
      file.fail(file.line_at(at), fmt::format("nested deeper than {}", deepest));
    }
  }
}

}  // namespace

std::string TomlValue::place() const {
  return fmt::format("{}:{}", file_->name, std::max(1U, node_->source().begin.line));
}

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

double TomlValue::duration() const {
  return blame([&] { return parse_duration(to_text(scalar())); });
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
  refuse_deep_nesting(file);
  try {
    return toml::parse(file.text);
  } catch (const toml::parse_error& error) {
    file.fail(error.source().begin.line, fmt::format("invalid TOML: {}", error.description()));
  }
}

}  // namespace fairgrid
