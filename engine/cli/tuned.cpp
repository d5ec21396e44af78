#include <fmt/format.h>

#include "algorithms/core/names.hpp"
#include "engine/analysis/tuning_report.hpp"
#include "engine/cli/commands.hpp"
#include "io/job/function_words.hpp"
#include "io/job/tune/tuning.hpp"
#include "io/results/archive.hpp"
#include "io/text/json_output.hpp"

namespace fairgrid {
namespace {

/// JSON's strings, numbers and lists are TOML too.
std::string toml_line(const std::string& key, const Json& value) {
  const bool is_bare =
      key.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-") == std::string::npos;
  return fmt::format("{} = {}\n", is_bare ? key : Json(key).text(), value.text());
}

std::string toml_table(const std::string& key, const std::map<std::string, std::string>& table) {
  std::string text;
  for (const auto& [name, value] : table) text += key + '.' + toml_line(name, value);
  return text;
}

std::string block_to_paste(const Entry& entry) {
  std::string text = "[[algorithms]]\n" + toml_line("label", entry.label);
  const auto add = [&](const char* key, const auto& value, bool is_needed) {
    if (is_needed) text += toml_line(key, value);
  };
  add("name", entry.algorithm, !entry.algorithm.empty());
  const bool has_function = is_function(entry.command);
  add("command", entry.command, !entry.command.empty() && !has_function);
  if (has_function) text += toml_line("function", entry.command[1]);
  for (const auto& [name, value] : has_function ? entry.parameters : entry.settings)
    text += toml_line(name, std::visit([](const auto& held) { return Json(held); }, value));
  add("seeds", entry.seeds, !entry.seeds.empty());
  add("repeats", entry.repeats, entry.seeds.empty() && entry.repeats > 1);
  if (!entry.has_own_process()) return text;
  add("exit_codes", entry.exit_codes, entry.exit_codes != Entry().exit_codes);
  add("solution", entry.output.solution, !entry.output.solution.empty());
  add("parser", entry.output.parser, !entry.output.parser.empty());
  add("logs", "full", entry.output.keeps_full_log);
  add("version", entry.version, !entry.version.empty());
  std::map<std::string, std::string> patterns;
  for (const LinePattern& pattern : entry.output.patterns) patterns[pattern.name] = pattern.text;
  std::vector<std::string> metrics = entry.metrics;
  std::erase_if(metrics, [&](const std::string& name) { return patterns.contains(name); });
  add("metrics", metrics, !metrics.empty());
  return text + toml_table("env", entry.environment) + toml_table("parse", patterns);
}

}  // namespace

int tuned_command(const TunedOptions& options) {
  const Job job = stored_jobs(options.file).back();
  std::vector<std::string> labels;
  JsonObject winners;
  std::string text;
  bool all_have_won = true;
  for (const Tuning& tuning : job.tunings) {
    if (labels.emplace_back(tuning.entry.label) != options.label.value_or(tuning.entry.label))
      continue;
    text += fmt::format("{}# {}\n", text.empty() ? "" : "\n", one_line(tuning_sentence(tuning)));
    if (!tuning.state.has_winner()) {
      all_have_won = false;
      if (options.json) remark(tuning_sentence(tuning));
      continue;
    }
    winners.set(tuning.entry.label, Json::verbatim(values_json(tuning.state.leader)));
    text += block_to_paste(entry_with(tuning, tuning.state.leader));
  }
  if (labels.empty())
    throw InputError(options.file +
                     " has no tuned algorithm: no block of its job has the key 'tune'");
  if (text.empty()) throw InputError(unknown_name("tuned label", *options.label, labels));
  emit({}, options.json ? winners.line() : text);
  return all_have_won ? exit_status::done : exit_status::some_failed;
}

}  // namespace fairgrid
