#include "io/job/job.hpp"

#include <algorithm>

#include "algorithms/core/names.hpp"

namespace fairgrid {

std::int64_t combinations(const std::vector<Axis>& axes) {
  __int128_t product = 1;
  for (const Axis& axis : axes) {
    product = std::min(product * axis.values.size(), __int128_t{1} << 40);
  }
  return static_cast<std::int64_t>(product);
}

Settings combination(const std::vector<Axis>& axes, std::int64_t index) {
  Settings point;
  std::int64_t stride = combinations(axes);
  for (const Axis& axis : axes) {
    stride /= std::ssize(axis.values);
    point.set(axis.name, axis.values[index / stride]);
    index %= stride;
  }
  return point;
}

bool Entry::mentions(std::string_view text) const {
  const auto has_it = [&](const std::string& word) { return word.find(text) != word.npos; };
  return std::ranges::any_of(command, has_it) ||
         std::ranges::any_of(environment, [&](const auto& pair) { return has_it(pair.second); });
}

bool OutputRules::has_pattern(std::string_view name) const {
  return std::ranges::count(patterns, name, &LinePattern::name) > 0;
}

std::optional<double> Limits::wall_limit() const {
  return seconds || !cpu_seconds ? seconds : 10 * *cpu_seconds + 10;
}

double Limits::allowance_seconds() const {
  return allowance.value_or(std::max(time_limit().value_or(0) / 10, 0.1));
}

double Limits::grace_seconds() const {
  return std::max(1 + time_limit().value_or(0) / 20, allowance_seconds() + 0.25);
}

GridColumn& include_value(std::vector<GridColumn>& columns, const std::string& name,
                          const Value& value) {
  using enum GridColumn::Kind;
  const auto* whole = std::get_if<std::int64_t>(&value);
  const bool is_number = whole != nullptr || std::holds_alternative<double>(value);
  const auto kind = whole != nullptr && *whole >= 0 ? integer : is_number ? real : text;
  const auto known = std::ranges::find(columns, name, &GridColumn::name);
  if (known == columns.end()) return columns.emplace_back(GridColumn{name, kind});
  known->kind = std::max(known->kind, kind);
  return *known;
}

std::vector<GridColumn> Job::parameter_columns() const {
  std::vector<GridColumn> columns;
  for (const Entry& entry : entries) {
    for (const auto& [parameter, value] : entry.parameters)
      include_value(columns, parameter,
                    std::holds_alternative<bool>(value) ? Value(std::int64_t{1}) : value);
  }
  return columns;
}

std::string Job::sense_name() const {
  return is_decision ? "decide" : sense == Sense::minimise ? "min" : "max";
}

std::int64_t Tuning::runs_left() const {
  if (state.is_finished) return 0;
  if (!budget_seconds) return std::max<std::int64_t>(1, budget_runs - state.runs);
  const double share = state.seconds > 0 ? *budget_seconds / state.seconds - 1 : 0;
  return static_cast<std::int64_t>(std::clamp(share * static_cast<double>(state.runs), 1.0, 1e9));
}

bool Job::starts_processes() const { return std::ranges::any_of(entries, &Entry::has_own_process); }

std::vector<std::string> Job::caveats() const {
  if (!has_check()) {
    return {std::string(is_decision ? "The verdicts" : "The objectives") +
            " are unchecked: the problem has no check, so each is its solver's own word."};
  }
  std::vector<std::string> unchecked;
  for (const Entry& entry : entries) {
    if (entry.output.has_pattern("objective") && entry.output.solution.empty())
      unchecked.push_back(entry.label);
  }
  if (unchecked.empty()) return {};
  return {"The objectives that a pattern finds for " + join(unchecked, ", ") +
          " are unchecked: no key 'solution' says where the check finds their solutions."};
}

std::vector<std::string> Job::labels() const {
  std::vector<std::string> all;
  all.reserve(entries.size());
  for (const Entry& entry : entries) all.push_back(entry.label);
  return all;
}

}  // namespace fairgrid
