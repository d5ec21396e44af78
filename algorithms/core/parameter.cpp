#include "algorithms/core/parameter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "algorithms/core/budget.hpp"
#include "algorithms/core/errors.hpp"
#include "algorithms/core/names.hpp"

namespace fairgrid {
namespace {

template <class Number>
std::optional<Number> whole_text_as(std::string_view text) {
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return number;
}

std::optional<double> as_number(const Value& value) {
  if (const auto* integer = std::get_if<std::int64_t>(&value)) return static_cast<double>(*integer);
  if (const auto* real = std::get_if<double>(&value)) return *real;
  return std::nullopt;
}

}  // namespace

std::string to_text(const Value& value) {
  return std::visit([](const auto& held) { return fmt::format("{}", held); }, value);
}

void Settings::set(std::string_view name, Value value) {
  const auto entry = std::ranges::find(entries_, name, &Entry::first);
  if (entry == entries_.end()) {
    entries_.emplace_back(name, std::move(value));
  } else {
    entry->second = std::move(value);
  }
}

const Value* Settings::find(std::string_view name) const {
  const auto entry = std::ranges::find(entries_, name, &Entry::first);
  return entry == entries_.end() ? nullptr : &entry->second;
}

const Value& Settings::at(std::string_view name) const {
  if (const Value* value = find(name)) return *value;
  throw std::logic_error(fmt::format("the parameter '{}' is not set", name));
}

bool Settings::flag(std::string_view name) const { return std::get<bool>(at(name)); }
double Settings::real(std::string_view name) const { return as_number(at(name)).value(); }
std::int64_t Settings::integer(std::string_view name) const {
  return std::get<std::int64_t>(at(name));
}
const std::string& Settings::text(std::string_view name) const {
  return std::get<std::string>(at(name));
}

Parameter Parameter::flag(std::string name, std::string summary, bool fallback) {
  return {std::move(name), std::move(summary), Kind::flag, fallback};
}

Parameter Parameter::integer(std::string name, std::string summary, std::int64_t lowest,
                             std::int64_t highest, std::optional<std::int64_t> fallback) {
  return {std::move(name), std::move(summary),          Kind::integer,
          fallback,        static_cast<double>(lowest), static_cast<double>(highest)};
}

Parameter Parameter::real(std::string name, std::string summary, double lowest, double highest,
                          std::optional<double> fallback) {
  return {std::move(name), std::move(summary), Kind::real, fallback, lowest, highest};
}

Parameter Parameter::choice(std::string name, std::string summary, std::vector<std::string> choices,
                            std::optional<std::string> fallback) {
  return {std::move(name),   std::move(summary), Kind::choice, std::move(fallback), 0, 0,
          std::move(choices)};
}

Parameter Parameter::text(std::string name, std::string summary) {
  return {std::move(name), std::move(summary), Kind::text};
}

Parameter Parameter::path(std::string name, std::string summary) {
  return {std::move(name), std::move(summary), Kind::path};
}

Parameter Parameter::effort(std::int64_t fallback) {
  Parameter effort = integer("effort", "budget of counted work", 0, Budget::unlimited, fallback);
  effort.role = Role::budget;
  return effort;
}

std::string Parameter::allowed() const {
  switch (kind) {
    case Kind::flag:
      return "true or false";
    case Kind::integer:
      if (highest >= Budget::unlimited) return fmt::format("a whole number from {:.0f} up", lowest);
      return fmt::format("a whole number from {:.0f} to {:.0f}", lowest, highest);
    case Kind::real:
      return fmt::format("a number from {} to {}", lowest, highest);
    case Kind::choice:
      return fmt::format("one of {}", join(choices, ", "));
    default:
      return "text";
  }
}

Value Parameter::accept(const Value& value) const {
  const std::optional<double> number = as_number(value);
  const bool in_range = number && *number >= lowest && *number <= highest;
  const bool is_text = std::holds_alternative<std::string>(value);
  switch (kind) {
    case Kind::flag:
      if (std::holds_alternative<bool>(value)) return value;
      break;
    case Kind::integer:
      if (in_range && std::holds_alternative<std::int64_t>(value)) return value;
      if (in_range && *number == std::floor(*number)) return static_cast<std::int64_t>(*number);
      break;
    case Kind::real:
      if (in_range) return *number;
      break;
    case Kind::choice:
      if (std::ranges::count(choices, to_text(value)) > 0) return to_text(value);
      throw InputError(unknown_name(name, to_text(value), choices));
    default:
      return to_text(value);
  }
  throw InputError(fmt::format("{0} must be {1}, not {3}{2}{3}", name, allowed(), to_text(value),
                               is_text ? "'" : ""));
}

Value Parameter::parse(std::string_view typed) const {
  if (kind == Kind::flag && (typed == "true" || typed == "false")) return typed == "true";
  if (kind == Kind::integer || kind == Kind::real) {
    if (const auto whole = whole_text_as<std::int64_t>(typed)) return accept(*whole);
    if (const auto number = whole_text_as<double>(typed)) return accept(*number);
  }
  return accept(std::string(typed));
}

const Parameter& find_parameter(const std::vector<Parameter>& parameters, std::string_view name) {
  return find_named(parameters, name, "parameter");
}

Settings with_defaults(const std::vector<Parameter>& parameters, const Settings& given) {
  for (const auto& [name, value] : given) find_parameter(parameters, name);
  Settings settings;
  for (const Parameter& parameter : parameters) {
    const bool keeps_default = parameter.role != Parameter::Role::tuning;
    if (const Value* value = given.find(parameter.name)) {
      if (Value accepted = parameter.accept(*value);
          keeps_default || accepted != parameter.fallback)
        settings.set(parameter.name, std::move(accepted));
    } else if (parameter.fallback && keeps_default) {
      settings.set(parameter.name, *parameter.fallback);
    }
  }
  return settings;
}

Settings resolve(const std::vector<Parameter>& parameters, const Settings& given) {
  Settings settings = with_defaults(parameters, given);
  for (const Parameter& parameter : parameters) {
    if (!parameter.fallback && !settings.has(parameter.name)) {
      throw InputError(fmt::format("{} is missing ({}: {})", parameter.name, parameter.summary,
                                   parameter.allowed()));
    }
  }
  return settings;
}

}  // namespace fairgrid
