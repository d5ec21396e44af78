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
bool is_complete(const Answer& answer) { return answer.solution || answer.objective; }

}  // namespace

AnswerReader::AnswerReader(std::vector<std::string> metrics, std::size_t largest_answer,
                           Limits limits)
    : metrics_(std::move(metrics)),
      largest_answer_(largest_answer),
      scanner_(largest_answer,
               [this](std::string_view object, bool whole) { hold(object, whole); }),
      held_(limits) {}

void AnswerReader::read(std::string_view bytes, double seconds) {
  seconds_ = seconds;
  scanner_.feed(bytes);
}

HeldObjects::Keys AnswerReader::keys_in(std::string_view object) const {
  HeldObjects::Keys keys = 0;
  for (auto open = object.find('"'); open != object.npos;) {
    const std::size_t close = object.find('"', open + 1);
    if (close == object.npos) break;
    const std::string_view word = object.substr(open + 1, close - open - 1);
    const std::size_t metric = std::ranges::find(metrics_, word) - metrics_.begin();
    const bool is_metric = metric < metrics_.size();
    if (word == "solution" || (is_metric && word == "objective")) keys |= HeldObjects::solution_key;
    if (word == "bound") keys |= HeldObjects::bound_key;
    if (is_metric) keys |= HeldObjects::Keys{4} << metric % 62;
    open = close;
  }
  return keys;
}

void AnswerReader::hold(std::string_view object, bool whole) {
  if (!whole) {
    // The lines of a block that was logging have been considered one by one.
    if (!has_list_named(object.substr(0, object.find("\n{")), "solution")) return;
    const std::string fault =
        object.size() > largest_answer_
            ? fmt::format("its answer passed the cap of {} MiB", largest_answer_ >> 20)
            : "its last answer has no closing brace";
    return held_.add(seconds_, 0, false, fault);
  }
  const HeldObjects::Keys keys = keys_in(object);
  has_answer_ = has_answer_ || (keys & (HeldObjects::solution_key | HeldObjects::bound_key)) != 0;
  if (keys != 0 || has_list_named(object, "solution")) held_.add(seconds_, keys, true, object);
}

Answer AnswerReader::parse(std::string_view object) const {
  const TextFile file = decode_text("output", std::string(object));
  const JsonDocument document(file);
  Answer answer;
  for (const auto& [key, value] : document.root().members()) {
    if (value.is_null()) continue;
    if (key == "bound") answer.bound = value.real("bound");
    if (std::ranges::count(metrics_, key) > 0) {
      if (key == "objective") {
        answer.objective = value.real(key);
      } else {
        answer.metrics.push_back({key, value.real(key)});
      }
    }
    if (key != "solution") continue;
    answer.solution.emplace();
    for (const JsonValue item : value.items("solution")) {
      answer.solution->push_back(item.integer("an entry of the solution", INT32_MIN, INT32_MAX));
    }
  }
  return answer;
}

void AnswerReader::consider(const HeldObjects::Object& object, const Listener& listener) {
  Answer found;
  try {
    found = parse(object.text);
  } catch (const InputError& error) {
    // After a sound answer, a Python dictionary is logging; and so is a faulty metric alone.
    const bool has_solution = has_list_named(object.text, "solution");
    const bool may_be_answer =
        (object.keys & (HeldObjects::solution_key | HeldObjects::bound_key)) != 0;
    if (answer_ ? has_solution && may_be_answer : has_solution || may_be_answer)
      fault_ = error.what();
    return;
  }
  for (const auto& [name, value] : found.metrics) last_values_[name] = value;
  if (!is_complete(found) && !found.bound) return;
  if (listener) listener(object.seconds, found);
  if (is_complete(found)) fault_.reset();
  if (is_complete(found) || !answer_ || !is_complete(*answer_)) {
    answer_ = std::move(found);
  } else {
    answer_->bound = found.bound;
  }
}

void AnswerReader::digest(const CommandEnd& end, const Listener& listener) {
  scanner_.finish();
  for (const HeldObjects::Object& object : std::exchange(held_.objects(), {})) {
    if (object.is_whole) {
      consider(object, listener);
    } else if (end.reason != CommandEnd::Reason::time) {
      fault_ = object.text;
    }
  }
}

Answer AnswerReader::answer(const CommandEnd& end) {
  if (fault_) throw InputError(*fault_);
  if (answer_) {
    answer_->metrics.clear();
    for (const auto& [name, value] : last_values_) answer_->metrics.push_back({name, value});
    return std::move(*answer_);
  }
  if (end.log.output.empty() || !end.output_is_whole) throw InputError("printed no answer");
  // The parser says what is wrong with it, or finds that it is sound but in another encoding.
  return parse(end.log.output);
}

}  // namespace fairgrid
