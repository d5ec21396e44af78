#include "io/job/command_keys.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "io/job/function_words.hpp"
#include "io/job/output_keys.hpp"
#include "io/system/posix_file.hpp"
#include "io/text/placeholders.hpp"

namespace fairgrid {
namespace {

std::map<std::string, std::string> read_environment(const TomlValue& table) {
  std::map<std::string, std::string> variables;
  for (const TomlValue& member : table.members()) {
    if (member.key().empty() ||
        member.key().find_first_of(std::string("=\0", 2)) != std::string::npos) {
      member.fail(fmt::format("'{}' cannot name a variable", member.key()));
    }
    variables[member.key()] = to_text(member.scalar());
  }
  return variables;
}

std::vector<int> read_exit_codes(const TomlValue& list) {
  std::vector<int> codes;
  for (const TomlValue& code : list.items()) codes.push_back(code.integer(0, 255));
  if (codes.empty()) list.fail("exit_codes is empty: give the statuses that mean success");
  std::ranges::sort(codes);
  return codes;
}

std::vector<std::string> words_and_variables(const Entry& entry) {
  std::vector<std::string> words = entry.command;
  for (const auto& [name, value] : entry.environment) words.push_back(value);
  return words;
}

std::vector<std::string> words_of_setting(const TomlValue& setting) {
  std::vector<std::string> words;
  for (const TomlValue& item : setting.items()) words.push_back(to_text(item.scalar()));
  return words;
}

Axis named_axis(const TomlValue& table) {
  Axis axis{table.key()};
  for (const TomlValue& setting : table.members()) axis.values.emplace_back(setting.key());
  if (axis.values.empty())
    table.fail(fmt::format("the axis {} is empty: give it a setting", table.key()));
  return axis;
}

/// The words of the command and its environment, and of all its named settings.
std::vector<std::string> words_of_all_settings(const TomlValue& block, const Entry& entry) {
  std::vector<std::string> words = words_and_variables(entry);
  for (const TomlValue& member : block.members()) {
    if (!member.is_table() || !entry.mentions('{' + member.key() + '}')) continue;
    for (const TomlValue& setting : member.members())
      std::ranges::move(words_of_setting(setting), std::back_inserter(words));
  }
  return words;
}

/// A placeholder that is a whole word gives way to any number of them. Within a word, they are
/// joined by blanks.
void fill_in_named(const std::string& name, const std::vector<std::string>& setting, Entry& entry) {
  std::vector<std::string> words;
  for (const std::string& word : entry.command) {
    if (word == '{' + name + '}') {
      words.insert(words.end(), setting.begin(), setting.end());
    } else {
      words.push_back(word);
    }
  }
  fill_in_command(words, entry.environment, {{name, join(setting, " ")}});
  entry.command = std::move(words);
}

}  // namespace

std::vector<std::string> read_words(const TomlValue& command) {
  std::vector<std::string> words = command.texts();
  if (words.empty() || words[0].empty() || !command.is_list()) {
    command.fail(
        fmt::format(R"({} must be a list of words, such as ["python3", "mine.py", "{{instance}}"])",
                    command.key()));
  }
  return words;
}

std::vector<std::string> read_function(const TomlValue& function, const Job& job,
                                       std::vector<std::string> values) {
  std::vector<std::string> words{function_mark, function.text()};
  const std::string module = module_of(words);
  if (module.empty() || module.size() + 1 >= words[1].size() ||
      (!module.ends_with(".py") && module.find_first_of(" /") != std::string::npos)) {
    function.fail(fmt::format(
        R"(a Python function is named "FILE.py:NAME" or "MODULE:NAME", not '{}'; a command is a list of words)",
        words[1]));
  }
  if (module.ends_with(".py") && !is_there(std::filesystem::path(job.directory) / module))
    function.fail(fmt::format("there is no file {} in {}", module, job.directory));
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  for (const std::string& name : values) words.push_back(fmt::format("{0}={{{0}}}", name));
  return words;
}

Better read_direction(const TomlValue& better) {
  const std::string word = better.text();
  if (word != "lower" && word != "higher")
    better.fail(fmt::format(R"(a metric's direction is "lower" or "higher", not '{}')", word));
  return word == "lower" ? Better::lower : Better::higher;
}

std::vector<Metric> read_metrics(const TomlValue& metrics) {
  std::vector<Metric> read;
  if (!metrics.is_table()) {
    for (const std::string& name : metrics.texts()) read.push_back({name});
    return read;
  }
  for (const TomlValue& member : metrics.members()) {
    Metric& metric = read.emplace_back(Metric{member.key()});
    if (!member.is_table()) {
      metric.is_text = member.text() == "text";
      if (!metric.is_text) metric.better = read_direction(member);
      continue;
    }
    member.allow_keys({"better", "unit"});
    if (const auto better = member.find("better")) metric.better = read_direction(*better);
    if (const auto unit = member.find("unit")) metric.unit = unit->text();
  }
  return read;
}

void note_unknown_placeholders(const TomlValue& command, const std::vector<std::string>& words,
                               const std::vector<std::string>& known,
                               std::vector<std::string>& notes) {
  for (const std::string& word : words) {
    for (const std::string& name : placeholders_in(word)) {
      if (std::ranges::count(known, name) > 0) continue;
      notes.push_back(fmt::format("{}: {{{}}} is passed on as text: {}", command.place(), name,
                                  unknown_name("placeholder", name, known)));
    }
  }
}

void drop_notes_on_known_placeholders(const Job& job, std::vector<std::string>& notes) {
  for (const GridColumn& column : job.grid) {
    std::erase_if(notes, [&](const std::string& note) {
      return note.find(": {" + column.name + "} is passed on as text") != std::string::npos;
    });
  }
}

void apply_watch(const TomlValue& watch, Fingerprinter& fingerprinter,
                 std::vector<ProgramPart>& program) {
  for (const TomlValue& item : watch.items()) {
    const std::string pattern = item.text();
    const bool excludes = pattern.starts_with('!');
    std::erase_if(program, [&](const ProgramPart& part) {
      return part.name == pattern.substr(excludes ? 1 : 0);
    });
    if (excludes) continue;
    if (pattern.empty() ||
        program.emplace_back(fingerprinter.watched(pattern)).value == absent_part) {
      item.fail(fmt::format("no file matches '{}'", pattern));
    }
  }
}

std::vector<Axis> read_command(const TomlValue& block, const Job& job,
                               const std::vector<std::string>& tuned, Entry& entry,
                               std::vector<std::string>& notes) {
  const TomlValue program = block.find("command") ? block.at("command") : block.at("function");
  std::vector<std::string> keys{program.key(), "label", "repeats", "revision", "metrics"};
  // A command may have a parameter of its own under one of these names.
  const std::vector<std::string> later_keys{"tune",    "env",  "exit_codes", "watch", "seeds",
                                            "version", "logs", "solution",   "parse", "parser"};
  if (program.key() == "command") {
    entry.command = read_words(program);
  } else {
    std::vector<std::string> values{"seed", "time_limit"};
    for (const TomlValue& member : block.members()) {
      if (std::ranges::count(keys, member.key()) + std::ranges::count(later_keys, member.key()) ==
          0)
        values.push_back(member.key());
    }
    entry.command = read_function(program, job, std::move(values));
    if (!tuned.empty()) entry.command.emplace_back("{switches}");
  }
  if (const auto table = block.find("env"); table && !entry.mentions("{env}"))
    entry.environment = read_environment(*table);
  const std::vector<std::string> words = words_of_all_settings(block, entry);

  std::vector<std::string> placeholders{"instance", "seed", "time_limit"};
  std::vector<Axis> axes;
  for (const TomlValue& member : block.members()) {
    const std::string& key = member.key();
    if (std::ranges::count(keys, key) + std::ranges::count(placeholders, key) == 0 &&
        has_placeholder(words, key)) {
      axes.push_back(member.is_table() ? named_axis(member) : member.axis(nullptr));
      keys.push_back(key);
      placeholders.push_back(key);
    }
  }
  keys.insert(keys.end(), later_keys.begin(), later_keys.end());
  block.allow_keys(keys);
  placeholders.insert(placeholders.end(), {"scratch", "cores", "folder"});
  placeholders.insert(placeholders.end(), tuned.begin(), tuned.end());
  note_unknown_placeholders(program, words, placeholders, notes);

  const KeyFinder optional_key = [&](const std::string& key) {
    return std::ranges::count(axes, key, &Axis::name) > 0 ? std::nullopt : block.find(key);
  };
  if (const auto codes = optional_key("exit_codes")) entry.exit_codes = read_exit_codes(*codes);
  if (const auto revision = block.find("revision"))
    entry.revision = revision->integer(0, INT32_MAX);
  if (const auto metrics = block.find("metrics")) entry.metrics = names_of(read_metrics(*metrics));
  if (const auto version = optional_key("version")) {
    entry.version = version->is_list() ? read_words(*version)
                                       : std::vector<std::string>{"echo", version->text()};
  }
  read_output_rules(optional_key, placeholders, entry, notes);
  return axes;
}

void complete_command(const TomlValue& block, const Settings& point, Fingerprinter& fingerprinter,
                      Entry& entry) {
  Settings values;
  for (const auto& [name, value] : point) {
    entry.parameters.set(name, value);
    const auto given = block.find(name);
    if (!given || !given->is_table()) {
      values.set(name, value);
      continue;
    }
    const std::vector<std::string> setting = words_of_setting(given->at(to_text(value)));
    fill_in_named(name, setting, entry);
    values.set(name, join(setting, " "));
  }
  if (entry.command.empty()) block.at("command").fail("a setting leaves the command with no word");
  fill_in_command(entry.command, entry.environment, values);
  for (std::string& word : entry.version) fill_in(word, values, true);
  entry.program = fingerprinter.named_by(words_and_variables(entry));
  complete_output_rules(values, fingerprinter, entry);
  if (const auto watch = block.find("watch"); watch && !point.has("watch")) {
    apply_watch(*watch, fingerprinter, entry.program);
  }
  entry.program.push_back({.kind = ProgramPart::Kind::setting,
                           .name = std::string(exit_codes_part),
                           .value = join(entry.exit_codes, " ")});
}

}  // namespace fairgrid
