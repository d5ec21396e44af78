#include "io/job/tune/tuning.hpp"

#include <algorithm>
#include <sstream>

#include "algorithms/core/names.hpp"
#include "io/text/bytes.hpp"
#include "io/text/escape.hpp"
#include "io/text/json_output.hpp"
#include "io/text/placeholders.hpp"

namespace fairgrid {
namespace {

/// irace hands its switches to a shell, which splits them at blanks.
std::vector<std::string> switches_of(const Tuning& tuning, const Settings& values) {
  std::vector<std::string> words;
  for (const Dimension& dimension : tuning.dimensions) {
    const Value* value = values.find(dimension.name);
    if (value == nullptr || tuning.entry.mentions('{' + dimension.name + '}')) continue;
    std::istringstream text(dimension.prefix + to_text(*value));
    for (std::string word; text >> word;) words.push_back(word);
  }
  return words;
}

void fill_in_tuned(const Tuning& tuning, const Settings& values, Entry& entry) {
  std::vector<std::string> switches = switches_of(tuning, values);
  Settings placeholders = values;
  std::vector<std::string> inactive;
  for (const Dimension& dimension : tuning.dimensions) {
    if (!values.has(dimension.name)) placeholders.set(inactive.emplace_back(dimension.name), "");
  }
  std::vector<std::string> words;
  for (const std::string& word : entry.command) {
    const auto is_named = [&](const std::string& name) {
      return word.find('{' + name + '}') != word.npos;
    };
    if (word == "{switches}") {
      words.insert(words.end(), switches.begin(), switches.end());
    } else if (word.find(' ') != word.npos || std::ranges::none_of(inactive, is_named)) {
      words.push_back(word);
    }
  }
  std::ranges::transform(switches, switches.begin(), shell_word);
  placeholders.set("switches", join(switches, " "));
  if (!values.has("candidate"))
    placeholders.set("candidate", static_cast<std::int64_t>(hash_of(values_json(values)) >> 33));
  fill_in_command(words, entry.environment, placeholders);
  entry.command = std::move(words);
}

}  // namespace

Entry entry_with(const Tuning& tuning, const Settings& values) {
  Entry entry = tuning.entry;
  for (const auto& [name, value] : values) {
    entry.parameters.set(name, value);
    if (!entry.has_own_process()) entry.settings.set(name, value);
  }
  if (entry.has_own_process()) fill_in_tuned(tuning, values, entry);
  return entry;
}

std::string values_json(const Settings& values) {
  JsonObject object;
  for (const auto& [name, value] : values)
    object.set(name, std::visit([](const auto& held) { return Json(held); }, value));
  return Json(object).text();
}

Plan training_plan(const Job& job, const Tuning& tuning) {
  Job training = job;
  training.entries = {tuning.entry};
  training.entries[0].repeats = 1;
  training.blocks = tuning.blocks;
  // Generated instances are drawn afresh, even where a test's block has the same grid values.
  training.seed ^= hash_of("training");
  return Plan(std::move(training));
}

Key conditions_hash(const Job& job, const Tuning& tuning) {
  std::string bytes;
  for (const ProgramPart& part : tuning.entry.program) put_counted(bytes, part.value);
  put(bytes, hash_of(job_to_json({.tolerance = job.tolerance, .limits = job.limits})));
  return hash_of(bytes);
}

Key tuning_hash(const Job& job, const Tuning& tuning) {
  std::string bytes;
  put(bytes, training_plan(job, tuning).fingerprint());
  Job test = job;
  test.entries = {tuning.entry};
  put(bytes, Plan(std::move(test)).fingerprint());
  Tuning rules = tuning;
  rules.entry = {};
  rules.blocks.clear();
  rules.state = {};
  return hash_of(bytes + job_to_json({.tunings = {std::move(rules)}}));
}

void enter_winners(Job& job) {
  for (const Tuning& tuning : job.tunings) {
    Entry& entry = *std::ranges::find(job.entries, tuning.entry.label, &Entry::label);
    entry = tuning.state.has_winner() ? entry_with(tuning, tuning.state.leader) : tuning.entry;
    entry.tuned = tuning.state.has_winner() ? Entry::Tuned::yes : Entry::Tuned::not_yet;
  }
}

}  // namespace fairgrid
