#include "engine/sandbox/json_answer.hpp"

#include <algorithm>
#include <cstring>

#include "io/text/json.hpp"
#include "io/text/letters.hpp"

namespace fairgrid {
namespace {

/// The position of the quote that closes the string which opens there.
std::size_t closing_quote(std::string_view json, std::size_t at) {
  for (++at; at < json.size() && json[at] != '"'; ++at) at += json[at] == '\\' ? 1 : 0;
  return at;
}

/// JSON has no such numbers, but Python and C print them.
std::string without_infinities(std::string json) {
  if (std::ranges::none_of(std::array{"NaN", "nan", "Infinity", "inf"},
                           [&](const char* word) { return json.find(word) != json.npos; }))
    return json;
  std::string sound;
  for (std::size_t at = 0; at < json.size();) {
    const std::size_t end =
        json[at] == '"' ? closing_quote(json, at) + 1 : json.find_first_of("\",:[]{} \t\n", at);
    const std::string_view token = std::string_view(json).substr(at, std::max(end, at + 1) - at);
    const bool is_word = token.find_first_of("nN") != token.npos;
    sound += is_word && number_in(token) ? "null" : token;
    at += token.size();
  }
  return sound;
}

/// The value of a key of a sound object, as it is written.
std::string_view member_text(std::string_view object, std::string_view quoted_key) {
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t at = 0; at < object.size(); ++at) {
    const char letter = object[at];
    if (depth == 1 && start > 0 && (letter == ',' || letter == '}'))
      return trimmed(object.substr(start, at - start));
    depth += (letter == '{' || letter == '[' ? 1 : 0) - (letter == '}' || letter == ']' ? 1 : 0);
    if (letter != '"') continue;
    const bool has_name = depth == 1 && start == 0 && object.substr(at).starts_with(quoted_key);
    at = closing_quote(object, at);
    const std::size_t next = has_name ? object.find_first_not_of(" \t\n", at + 1) : at;
    if (has_name && object[next] == ':') start = next + 1;
  }
  throw InputError(R"(the key "solution" must be written without escapes)");
}

bool is_small_integer(JsonValue value) {
  if (value.kind() != JsonValue::Kind::integer && value.kind() != JsonValue::Kind::real)
    return false;
  const double number = value.real("");
  return number == std::floor(number) && number >= INT32_MIN && number <= INT32_MAX;
}

void read_solution(JsonValue value, const TextFile& file, bool takes_any, CommandAnswer& answer) {
  const auto items =
      value.is_array() || !takes_any ? value.items("solution") : std::vector<JsonValue>{};
  if (takes_any && !(value.is_array() && std::ranges::all_of(items, is_small_integer))) {
    answer.text = {std::string(member_text(file.text, "\"solution\"")), true};
    return;
  }
  answer.solution.emplace();
  for (const JsonValue item : items)
    answer.solution->push_back(item.integer("an entry of the solution", INT32_MIN, INT32_MAX));
}

Value metric_value(const std::string& name, JsonValue value) {
  if (value.kind() == JsonValue::Kind::text) return value.text(name);
  if (value.kind() == JsonValue::Kind::flag) return value.flag(name) ? 1.0 : 0.0;
  return value.real(name);
}

/// Any other value is logging.
Conclusion conclusion_in(std::optional<JsonValue> value) {
  if (!value || value->kind() != JsonValue::Kind::text) return Conclusion::none;
  return conclusion_named(lower_case(value->text(""))).value_or(Conclusion::none);
}

}  // namespace

CommandAnswer parse_answer(std::string_view object, const AnswerKeys& keys) {
  TextFile file = decode_text("output", std::string(object));
  file.text = without_infinities(std::move(file.text));
  const JsonDocument document(file);
  CommandAnswer answer;
  for (const auto& [key, value] : document.root().members()) {
    if (value.is_null()) continue;
    if (key == "bound") answer.bound = value.real("bound");
    if (key == "solution") read_solution(value, file, keys.takes_any_solution, answer);
    if (std::ranges::count(keys.metrics, key) == 0) continue;
    if (key == "objective") {
      answer.objective = value.real(key);
    } else {
      answer.set_metric(key, metric_value(key, value));
    }
  }
  answer.conclusion = conclusion_in(document.root().find("verdict"));
  if (answer.conclusion == Conclusion::none && !answer.has_solution() && !answer.objective &&
      conclusion_in(document.root().find("status")) == Conclusion::infeasible)
    answer.conclusion = Conclusion::infeasible;
  return answer;
}

}  // namespace fairgrid
