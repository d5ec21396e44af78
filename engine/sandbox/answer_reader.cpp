#include "engine/sandbox/answer_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/json.hpp"

namespace fairgrid {
namespace {

/// Whether the text has this key in either kind of quotes, with a list as its value.
bool has_list_named(std::string_view object, std::string_view key) {
  for (auto at = object.find(key); at != object.npos; at = object.find(key, at + 1)) {
    const std::size_t value = object.find_first_not_of("\"': \t\n", at + key.size());
    const bool is_quoted = at > 0 && (object[at - 1] == '"' || object[at - 1] == '\'');
    if (is_quoted && value != object.npos && object[value] == '[') return true;
  }
  return false;
}

/// Whether it is more than a bound.
bool is_complete(const Answer& answer) {
  return answer.solution || std::ranges::count(answer.metrics, "objective", &Measurement::name) > 0;
}

}  // namespace

AnswerReader::AnswerReader(std::vector<std::string> metrics, std::size_t largest_answer,
                           std::function<void(const Answer&)> listener)
    : metrics_(std::move(metrics)),
      takes_objective_(std::ranges::count(metrics_, "objective") > 0),
      largest_answer_(largest_answer),
      listener_(std::move(listener)),
      scanner_(largest_answer,
               [this](std::string_view object, bool whole) { consider(object, whole); }) {}

Answer AnswerReader::parse(std::string_view object) const {
  const TextFile file = decode_text("output", std::string(object));
  const JsonDocument document(file);
  Answer answer;
  for (const auto& [key, value] : document.root().members()) {
    if (value.is_null()) continue;
    if (key == "bound") answer.bound = value.real("bound");
    if (std::ranges::count(metrics_, key) > 0) answer.metrics.push_back({key, value.real(key)});
    if (key != "solution") continue;
    answer.solution.emplace();
    for (const JsonValue item : value.items("solution")) {
      answer.solution->push_back(item.integer("an entry of the solution", INT32_MIN, INT32_MAX));
    }
  }
  return answer;
}

void AnswerReader::consider(std::string_view object, bool whole) {
  const bool has_solution = has_list_named(object, "solution");
  if (!whole) {
    // The lines of a block that was logging have been considered one by one.
    const std::string_view opening = object.substr(0, object.find("\n{"));
    if (cut_short_ || !has_list_named(opening, "solution")) return;
    fault_ = object.size() > largest_answer_
                 ? fmt::format("its answer passed the cap of {} MiB", largest_answer_ >> 20)
                 : "its last answer has no closing brace";
    return;
  }
  const bool has_objective = takes_objective_ && object.find("\"objective\"") != object.npos;
  if (!has_solution && !has_objective && object.find("\"bound\"") == object.npos &&
      object.find("\"solution\"") == object.npos) {
    return;
  }
  try {
    Answer found = parse(object);
    if (listener_) listener_(found);
    if (is_complete(found)) fault_.reset();
    if (is_complete(found) || (found.bound && (!answer_ || !is_complete(*answer_)))) {
      answer_ = std::move(found);
    } else if (found.bound) {
      answer_->bound = found.bound;
    }
  } catch (const InputError& error) {
    // A Python dictionary after a sound answer is logging.
    if (!answer_ || (has_solution && object.find("\"solution\"") != object.npos))
      fault_ = error.what();
  }
}

Answer AnswerReader::finish(const CommandEnd& end, bool cut_short) {
  cut_short_ = cut_short;
  scanner_.finish();
  if (fault_) throw InputError(*fault_);
  if (answer_) return std::move(*answer_);
  if (end.log.output.empty() || !end.output_is_whole) throw InputError("printed no answer");
  // The parser says what is wrong with it, or finds that it is sound but in another encoding.
  return parse(end.log.output);
}

}  // namespace fairgrid
