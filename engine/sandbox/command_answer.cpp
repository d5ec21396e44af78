#include "engine/sandbox/command_answer.hpp"

#include <algorithm>
#include <charconv>

#include "io/text/json.hpp"
#include "io/text/json_output.hpp"

namespace fairgrid {

void CommandAnswer::set_metric(const std::string& name, const Value& value) {
  std::erase_if(metrics, [&](const Measurement& metric) { return metric.name == name; });
  std::erase_if(text_metrics, [&](const TextMeasurement& metric) { return metric.name == name; });
  if (const auto* number = std::get_if<double>(&value)) {
    if (std::isfinite(*number)) metrics.push_back({name, *number});
  } else if (std::string words = to_text(value); !words.empty()) {
    text_metrics.push_back({name, std::move(words)});
  }
}

std::string claims_of(const CommandAnswer& answer) {
  JsonObject metrics;
  for (const auto& [name, value] : answer.metrics) metrics.set(name, value);
  for (const auto& [name, text] : answer.text_metrics) metrics.set(name, text);
  return JsonObject{{"objective", answer.objective},
                    {"bound", answer.bound},
                    {"optimal", answer.says_optimal},
                    {"has_solution", answer.has_solution()},
                    {"verdict", conclusion_name(answer.conclusion)},
                    {"metrics", metrics}}
      .line();
}

/// The reverse of `claims_of`. Says whether they came with a solution.
static bool read_claims(const std::string& claims, CommandAnswer& answer) {
  const TextFile file{"a stored answer", claims};
  const JsonDocument document(file);
  bool has_solution = false;
  for (const auto& [key, value] : document.root().members()) {
    if (value.is_null()) continue;
    if (key == "objective") answer.objective = value.real(key);
    if (key == "bound") answer.bound = value.real(key);
    if (key == "optimal") answer.says_optimal = value.flag(key);
    if (key == "has_solution") has_solution = value.flag(key);
    if (key == "verdict") answer.conclusion = conclusion_named(value.text(key)).value();
  }
  for (const auto& [name, value] : document.root().at("metrics").members()) {
    const bool is_text = value.kind() == JsonValue::Kind::text;
    answer.set_metric(name, is_text ? Value(value.text(name)) : Value(value.real(name)));
  }
  return has_solution;
}

CommandAnswer answer_in(const Outcome& row, const std::vector<std::string>& metrics) {
  CommandAnswer answer;
  bool has_solution = !std::isnan(row.objective) || row.conclusion == Conclusion::yes;
  if (row.refused_claims.empty()) {
    answer.objective = if_present(row.objective);
    answer.bound = if_present(row.bound);
    answer.conclusion = row.conclusion;
    const auto keep = [&](const std::string& name, const Value& value) {
      if (name == unmatched_metric || std::ranges::count(metrics, name) > 0)
        answer.set_metric(name, value);
    };
    for (const auto& [name, value] : row.metrics) keep(name, value);
    for (const auto& [name, text] : row.text_metrics) keep(name, text);
  } else {
    has_solution = read_claims(row.refused_claims, answer);
  }
  if (has_solution && row.solution_text && row.solution.empty()) {
    answer.text = row.solution_text;
  } else if (has_solution) {
    answer.solution = row.solution;
  }
  return answer;
}

bool is_unchecked(const Outcome& row, const Entry& entry) {
  return entry.output.has_pattern("objective") && !std::isnan(row.objective) &&
         row.solution.empty() && !row.solution_text;
}

std::optional<double> number_in(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (end != text.data() + text.size() || error == std::errc::invalid_argument) return std::nullopt;
  return error == std::errc() ? number : std::strtod(std::string(text).c_str(), nullptr);
}

}  // namespace fairgrid
