#include "io/job/tune/tune_block.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "io/job/command_keys.hpp"
#include "io/job/tune/goal.hpp"
#include "io/job/tune/irace_files.hpp"
#include "io/job/tune/space.hpp"
#include "io/job/tune/training_set.hpp"
#include "io/job/tune/tuning.hpp"

namespace fairgrid {
namespace {

constexpr std::int64_t most_trials = 1'000'000;
constexpr std::size_t most_dimensions = 1000;

TextFile file_named_by(const TomlValue& path, const Job& job) {
  return path.blame(
      [&] { return read_text_file(std::filesystem::path(job.directory) / path.text()); });
}

/// Enough for four digits of the range, or on a logarithmic scale of its start.
int decimals_for(const Dimension& dimension) {
  const double low = Operand::of_text(dimension.low).number;
  double size = dimension.is_logarithmic ? low : Operand::of_text(dimension.high).number - low;
  int decimals = std::isnan(size) ? Dimension().decimals : 0;
  for (; size < 1000 && decimals < 20; size *= 10) ++decimals;
  return decimals;
}

/// A list of values, or a table such as { integer = [1, 100], log = true }.
Dimension read_tuned_parameter(const TomlValue& given, Settings& defaults) {
  Dimension dimension{.name = given.key(), .prefix = "--" + given.key() + ' '};
  if (given.is_list()) {
    dimension.values = given.axis(nullptr).values;
    return dimension;
  }
  const std::vector<std::string> kinds{"integer", "real", "ordered", "categorical"};
  const auto is_given = [&](const std::string& kind) { return given.find(kind).has_value(); };
  if (given.is_table())
    given.allow_keys(
        {"integer", "real", "ordered", "categorical", "log", "when", "switch", "default"});
  if (!given.is_table() || std::ranges::count_if(kinds, is_given) != 1) {
    given.fail(
        fmt::format("{} needs a list of values, or one of integer, real, ordered and "
                    "categorical, as in {{ real = [0, 1] }}",
                    given.key()));
  }
  const auto kind = std::ranges::find_if(kinds, is_given);
  const TomlValue values = given.at(*kind);
  dimension.kind = static_cast<Dimension::Kind>(kind - kinds.begin());
  if (const auto scale = given.find("log")) {
    if (!dimension.is_numeric()) scale->fail("only a range can be logarithmic");
    dimension.is_logarithmic = std::get<bool>(
        scale->blame([&] { return Parameter::flag("log", "", false).accept(scale->scalar()); }));
  }
  if (dimension.is_numeric()) {
    if (values.items().size() != 2) values.fail("a range is two numbers, as in [5, 100]");
    dimension.low = to_text(values.items()[0].scalar());
    dimension.high = to_text(values.items()[1].scalar());
    dimension.decimals = decimals_for(dimension);
  } else {
    dimension.values = values.axis(nullptr).values;
  }
  if (const auto condition = given.find("when")) dimension.condition = condition->text();
  if (const auto prefix = given.find("switch")) dimension.prefix = prefix->text();
  if (const auto value = given.find("default")) defaults.set(dimension.name, value->scalar());
  given.blame([&] { require_sound(dimension); });
  return dimension;
}

/// Holds the dimension against the algorithm's own parameter, and takes that one's default.
void suit_to(const Algorithm& algorithm, Dimension& dimension, Settings& defaults) {
  const Parameter& parameter = find_parameter(algorithm.parameters, dimension.name);
  for (Value& value : dimension.values) value = parameter.parse(to_text(value));
  if (dimension.kind == Dimension::Kind::real && parameter.kind != Parameter::Kind::real)
    throw InputError(
        fmt::format("{} is no real number, but {}", dimension.name, parameter.allowed()));
  for (const std::string& bound : {dimension.low, dimension.high}) {
    if (!std::isnan(Operand::of_text(bound).number)) static_cast<void>(parameter.parse(bound));
  }
  if (parameter.fallback && !defaults.has(dimension.name))
    defaults.set(dimension.name, *parameter.fallback);
}

std::vector<Settings> read_starts(const TomlValue& given, const Job& job) {
  if (!given.is_list() && !given.is_table())
    return given.blame([&] { return read_irace_settings(file_named_by(given, job)); });
  std::vector<Settings> starts;
  for (const TomlValue& item : given.items()) {
    Settings& start = starts.emplace_back();
    for (const TomlValue& member : item.members()) start.set(member.key(), member.scalar());
  }
  return starts;
}

void add_starts(const TomlValue& tune, const Settings& defaults, const Job& job, Tuning& tuning) {
  const Space space =
      tune.at("parameters").blame([&] { return Space(tuning.dimensions, tuning.forbidden); });
  Random random(0);
  tune.blame([&] { return space.draw(random); });
  if (!defaults.empty()) {
    try {
      tuning.starts.push_back(space.settings_of(space.point_of(defaults)));
      tuning.defaults = tuning.starts[0];
    } catch (const InputError& error) {
      // An algorithm's own defaults may lie outside the space, and then only run in the test.
      if (tuning.entry.algorithm.empty())
        tune.at("parameters").fail(fmt::format("in the defaults, {}", error.what()));
      tuning.defaults = defaults;
    }
  }
  const auto given = tune.find("start");
  for (const Settings& start : given ? read_starts(*given, job) : std::vector<Settings>()) {
    Settings values = defaults;
    for (const auto& [name, value] : start) values.set(name, value);
    tuning.starts.push_back(
        given->blame([&] { return space.settings_of(space.point_of(values)); }));
  }
  if (tuning.defaults.empty() && !tuning.starts.empty()) tuning.defaults = tuning.starts[0];
}

void read_budget(const TomlValue& budget, Tuning& tuning) {
  if (std::holds_alternative<std::string>(budget.scalar())) {
    if (!std::isnan(Operand::of_text(budget.text()).number))
      budget.fail(
          R"(a budget is a number of runs, as in 500, or a time with its unit, as in "2h")");
    tuning.budget_seconds = budget.duration();
    tuning.budget_runs = most_trials;
  } else {
    tuning.budget_runs = budget.integer(1, most_trials);
  }
}

/// An algorithm may have a parameter of its own under this name.
std::optional<TomlValue> tune_table(const TomlValue& block, const Algorithm* algorithm) {
  const bool is_parameter =
      algorithm != nullptr
          ? std::ranges::count(algorithm->parameters, "tune", &Parameter::name) > 0
          : std::ranges::any_of(block.members(), [](const TomlValue& member) {
              const auto has_it = [](const TomlValue& item) {
                return !item.is_table() && !item.is_list() &&
                       to_text(item.scalar()).find("{tune}") != std::string::npos;
              };
              return (member.key() == "command" || member.key() == "env") &&
                     std::ranges::any_of(member.is_table() ? member.members() : member.items(),
                                         has_it);
            });
  auto tune = is_parameter ? std::nullopt : block.find("tune");
  if (tune && !tune->is_table())
    tune->fail(
        R"(tune must be a table, such as { parameters = "space.txt", on = { set = "train" }, budget = 500 })");
  return tune;
}

}  // namespace

std::optional<Tuning> read_tuning(const TomlValue& block, const Algorithm* algorithm,
                                  const Job& job) {
  const auto tune = tune_table(block, algorithm);
  if (!tune) return std::nullopt;
  tune->allow_keys({"parameters", "on", "budget", "goal", "better", "start", "forbidden", "seed"});
  Tuning tuning{.entry = {.algorithm = algorithm != nullptr ? algorithm->name : ""},
                .goal = job.is_decision ? "par2" : "objective",
                .seed = job.seed};
  const TomlValue parameters = tune->at("parameters");
  Settings defaults;
  if (parameters.is_table()) {
    for (const TomlValue& member : parameters.members())
      tuning.dimensions.push_back(read_tuned_parameter(member, defaults));
  } else {
    auto [dimensions, forbidden] =
        parameters.blame([&] { return read_irace_parameters(file_named_by(parameters, job)); });
    tuning.dimensions = std::move(dimensions);
    tuning.forbidden = std::move(forbidden);
  }
  if (tuning.dimensions.empty() || tuning.dimensions.size() > most_dimensions)
    parameters.fail(fmt::format("give 1 to {} parameters to tune", most_dimensions));
  for (Dimension& dimension : tuning.dimensions) {
    if (algorithm != nullptr) parameters.blame([&] { suit_to(*algorithm, dimension, defaults); });
  }
  if (const auto forbidden = tune->find("forbidden"))
    std::ranges::move(forbidden->texts(), std::back_inserter(tuning.forbidden));
  add_starts(*tune, defaults, job, tuning);
  read_budget(tune->at("budget"), tuning);
  if (const auto goal = tune->find("goal")) tuning.goal = goal->text();
  if (const auto better = tune->find("better")) tuning.better = read_direction(*better);
  if (const auto seed = tune->find("seed")) tuning.seed = seed->integer(0, INT64_MAX);
  return tuning;
}

std::vector<std::string> tuned_placeholders(const std::optional<Tuning>& tuning) {
  if (!tuning) return {};
  std::vector<std::string> names = names_of(tuning->dimensions);
  names.insert(names.end(), {"switches", "candidate"});
  return names;
}

void add_tuning(const TomlValue& block, Tuning tuning, const std::vector<Axis>& axes, Job& job) {
  tuning.entry = job.entries.back();
  const Entry& entry = tuning.entry;
  for (const Dimension& dimension : tuning.dimensions) {
    if (std::ranges::count(axes, dimension.name, &Axis::name) > 0)
      block.at(dimension.name)
          .fail(fmt::format("{} is tuned, so it cannot be set here too", dimension.name));
    if (!entry.command.empty() && !entry.mentions("{switches}") &&
        !entry.mentions('{' + dimension.name + '}'))
      block.at("command").fail(fmt::format(
          "the command has neither {{switches}} nor {{{}}}, so tuning could not change it",
          dimension.name));
  }
  job.entries.back().tuned = Entry::Tuned::not_yet;
  job.tunings.push_back(std::move(tuning));
}

void complete_tunings(const std::vector<TomlValue>& blocks, Job& job) {
  std::vector<TomlValue> conditions;
  for (std::size_t index = 0; index < job.tunings.size(); ++index) {
    Tuning& tuning = job.tunings[index];
    // The entry has since gained the programs of the job's own problem.
    tuning.entry = *std::ranges::find(job.entries, tuning.entry.label, &Entry::label);
    tuning.entry.tuned = Entry::Tuned::no;
    const TomlValue tune = blocks[index].at("tune");
    tune.find("goal").value_or(tune).blame([&] { return TuningGoal(job, tuning); });
    conditions.push_back(tune.at("on"));
  }
  set_training_instances_aside(conditions, job);
}

}  // namespace fairgrid
