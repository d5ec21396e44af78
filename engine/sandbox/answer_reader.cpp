#include "engine/sandbox/answer_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/process/clipped_text.hpp"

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
bool is_complete(const CommandAnswer& answer) { return answer.has_solution() || answer.objective; }

}  // namespace

AnswerReader::AnswerReader(AnswerKeys keys, std::size_t largest_answer, Limits limits)
    : keys_(std::move(keys)),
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
    const std::size_t metric = std::ranges::find(keys_.metrics, word) - keys_.metrics.begin();
    const bool is_metric = metric < keys_.metrics.size();
    if (word == "solution" || (is_metric && word == "objective")) keys |= HeldObjects::solution_key;
    if (word == "bound" || word == "verdict" || word == "infeasible")
      keys |= HeldObjects::bound_key;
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

void AnswerReader::consider(const HeldObjects::Object& object, const Listener& listener) {
  CommandAnswer found;
  try {
    found = parse_answer(object.text, keys_);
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
  for (const auto& [name, text] : found.text_metrics) last_values_[name] = text;
  if (found.is_empty()) return;
  if (listener) listener(object.seconds, found);
  if (is_complete(found)) fault_.reset();
  if (is_complete(found) || !answer_ || !is_complete(*answer_)) {
    answer_ = std::move(found);
  } else {
    if (found.bound) answer_->bound = found.bound;
    // A search for a better solution than the last may well end as infeasible.
    if (found.conclusion != Conclusion::none && found.conclusion != Conclusion::infeasible)
      answer_->conclusion = found.conclusion;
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

void AnswerReader::add_metrics(CommandAnswer& answer) const {
  for (const auto& [name, value] : last_values_) answer.set_metric(name, value);
}

CommandAnswer AnswerReader::answer(const CommandEnd& end) {
  if (fault_) throw InputError(*fault_);
  if (answer_) {
    add_metrics(*answer_);
    return std::move(*answer_);
  }
  if (end.log.output.empty() || end.log.output.size() > ClippedText::usual_bytes)
    throw InputError("printed no answer");
  // The parser says what is wrong with it, or finds that it is sound but in another encoding.
  return parse_answer(end.log.output, keys_);
}

}  // namespace fairgrid
