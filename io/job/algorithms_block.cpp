#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "algorithms/core/names.hpp"
#include "algorithms/problems.hpp"
#include "io/job/command_keys.hpp"
#include "io/job/job_blocks.hpp"
#include "io/job/output_keys.hpp"
#include "io/job/plan.hpp"
#include "io/job/tune/tune_block.hpp"
#include "io/results/columns.hpp"
#include "io/text/placeholders.hpp"

namespace fairgrid {
namespace {

constexpr std::int64_t most_entries = 10'000;
constexpr std::size_t longest_label = 200;

std::vector<Axis> read_algorithm(const TomlValue& block, const Algorithm& algorithm, Entry& entry) {
  std::vector<std::string> keys = names_of(algorithm.parameters);
  keys.insert(keys.end(), {"name", "label", "repeats", "seeds", "tune"});
  block.allow_keys(keys);
  entry = {.algorithm = algorithm.name,
           .revision = algorithm.revision,
           .metrics = names_of(algorithm.metrics)};
  std::vector<Axis> axes;
  for (const Parameter& parameter : algorithm.parameters) {
    if (const auto given = block.find(parameter.name)) axes.push_back(given->axis(&parameter));
  }
  return axes;
}

bool has_same_generator(const Problem& one, const Problem& other) {
  using Plain = std::any (*)(const Settings&, Random&);
  const Plain* plain = one.generate.target<Plain>();
  return one.generate.target_type() == other.generate.target_type() &&
         (plain == nullptr || *plain == *other.generate.target<Plain>());
}

enum class Authorship { built_in, added, replaced };

/// Programs could give these names to problems of their own before they were built in. Such a
/// problem shares nothing with ours, and its runs keep their keys.
bool is_namesake(const Problem& problem, const Problem& ours) {
  const auto is_ours = [&](const Algorithm& one) {
    return std::ranges::any_of(
        ours.algorithms, [&](const Algorithm& own) { return one.solve.is_copy_of(own.solve); });
  };
  return (problem.name == "bin-packing" || problem.name == "balance") &&
         !problem.check.is_copy_of(ours.check) && std::ranges::none_of(problem.algorithms, is_ours);
}

Authorship authorship_of(const Problem& problem, const Algorithm& algorithm) {
  static const std::vector<Problem> built_in = built_in_problems();
  const auto ours = std::ranges::find(built_in, problem.name, &Problem::name);
  if (ours == built_in.end() || is_namesake(problem, *ours)) return Authorship::added;
  const auto known = std::ranges::find(ours->algorithms, algorithm.name, &Algorithm::name);
  if (known == ours->algorithms.end()) return Authorship::added;
  const bool is_untouched =
      algorithm.solve.is_copy_of(known->solve) && problem.check.is_copy_of(ours->check) &&
      problem.bound.is_copy_of(ours->bound) && has_same_generator(problem, *ours);
  return is_untouched ? Authorship::built_in : Authorship::replaced;
}

/// The user's label, or else the name with the given parameters. A label that does not show an
/// axis gains it in the same way.
std::string label_for(const TomlValue& block, const Entry& entry, const std::vector<Axis>& axes,
                      const Settings& point) {
  const auto given = block.find("command") ? block.at("label") : block.find("label");
  std::string label = given                     ? given->text()
                      : entry.has_own_process() ? block.at("function").text()
                                                : entry.algorithm;
  std::vector<std::string> shown;
  for (const Axis& axis : axes) {
    const Value& value = *point.find(axis.name);
    if (!fill_in(label, {{axis.name, value}}) && (!given || axis.values.size() > 1)) {
      shown.push_back(axis.name + '=' + to_text(value));
    }
  }
  if (!shown.empty()) label += fmt::format("({})", join(shown, ","));
  if (label.empty() || label.size() > longest_label) {
    block.fail(fmt::format("a label must have 1 to {} bytes", longest_label));
  }
  return label;
}

void add_metric_columns(const TomlValue& block, const std::vector<Metric>& metrics, Job& job) {
  const std::vector<std::string> grid = names_of(job.grid);
  for (const Metric& metric : metrics) {
    const std::string& name = metric.name;
    if (name.empty() || is_fixed_column(name) || std::ranges::count(grid, name) > 0)
      block.fail(fmt::format("a metric cannot be called '{}': a column has that name", name));
    const auto known = std::ranges::find(job.metrics, name, &Metric::name);
    if (known == job.metrics.end()) {
      job.metrics.push_back(metric);
      continue;
    }
    if (known->better == Better::unknown) known->better = metric.better;
    if (known->unit.empty()) known->unit = metric.unit;
    known->is_text = known->is_text || metric.is_text;
    if ((metric.better != Better::unknown && metric.better != known->better) ||
        (!metric.unit.empty() && metric.unit != known->unit))
      block.fail(fmt::format("the metric '{}' has another direction or unit further up", name));
  }
}

void add_commands_metrics(const TomlValue& block, const Entry& entry, Job& job) {
  if (const auto metrics = block.find("metrics"))
    add_metric_columns(block, read_metrics(*metrics), job);
  for (const std::string& name : entry.metrics) add_metric_columns(block, {{name}}, job);
  if (!entry.output.patterns.empty())
    add_metric_columns(block, {{.name = unmatched_metric, .is_text = true}}, job);
}

void read_repeats(const TomlValue& block, const std::vector<Axis>& axes, Entry& entry) {
  const auto repeats = block.find("repeats");
  if (repeats) entry.repeats = repeats->integer(1, 1'000'000);
  const auto seeds = block.find("seeds");
  if (!seeds || std::ranges::count(axes, "seeds", &Axis::name) > 0) return;
  if (!seeds->is_list()) seeds->fail("seeds must be a list, such as [1, 2, 3]; or set repeats");
  const Parameter seed = Parameter::integer("seeds", "", 0, INT64_MAX);
  for (const Value& value : seeds->axis(&seed).values)
    entry.seeds.push_back(std::get<std::int64_t>(value));
  if (repeats && entry.repeats != std::ssize(entry.seeds))
    repeats->fail("there is one repeat for each of the seeds, so leave repeats out");
  entry.repeats = static_cast<int>(entry.seeds.size());
}

/// An option of tuning is in no settings at its default. It is shown where any entry sets it.
void show_parameters(const Algorithm& algorithm, const std::vector<Axis>& axes, Job& job) {
  const auto is_its = [&](const Entry& entry) { return entry.algorithm == algorithm.name; };
  for (const Parameter& parameter : algorithm.parameters) {
    const bool is_shown = std::ranges::count(axes, parameter.name, &Axis::name) > 0 ||
                          std::ranges::any_of(job.entries, [&](const Entry& entry) {
                            return is_its(entry) && entry.settings.has(parameter.name);
                          });
    for (Entry& entry : job.entries) {
      if (!is_shown || !is_its(entry)) continue;
      const Value* value = entry.settings.find(parameter.name);
      entry.parameters.set(parameter.name, value != nullptr ? *value : parameter.fallback.value());
    }
  }
}

void refuse_repeats(const TomlValue& block, const Job& job) {
  std::set<std::string_view> labels;
  std::map<Key, std::string_view> label_of;
  for (const Entry& entry : job.entries) {
    if (!labels.insert(entry.label).second) {
      block.find("label").value_or(block).fail(
          fmt::format("duplicate label '{}': give each entry a label of its own", entry.label));
    }
    if (const auto [first, is_new] = label_of.emplace(entry_hash(entry), entry.label); !is_new) {
      block.fail(fmt::format("'{}' is the same as '{}'; for more runs of it, set repeats",
                             entry.label, first->second));
    }
  }
}

}  // namespace

void add_algorithms(const TomlValue& block, const Problem& problem, Job& job,
                    Fingerprinter& fingerprinter, std::vector<std::string>& notes) {
  const Algorithm* algorithm = nullptr;
  const bool is_outside = block.find("command") || (block.find("function") && !block.find("name"));
  if (job.own) {
    if (!is_outside)
      block.fail("an algorithm for a [problem] table needs a command and a label, or a function");
  } else if (is_outside) {
    if (!problem.forms.write)
      block.fail(problem.name + " cannot give a command its instances: it has no forms.write");
  } else {
    if (!block.find("name")) block.allow_keys({"name", "command", "function", "label", "repeats"});
    const TomlValue name = block.at("name");
    algorithm =
        name.blame([&] { return &find_named(problem.algorithms, name.text(), "algorithm"); });
  }
  const std::optional<Tuning> tuning = read_tuning(block, algorithm, job);
  Entry common;
  const std::vector<Axis> axes =
      algorithm != nullptr ? read_algorithm(block, *algorithm, common)
                           : read_command(block, job, tuned_placeholders(tuning), common, notes);
  read_repeats(block, axes, common);
  if (combinations(axes) + std::ssize(job.entries) > most_entries) {
    block.fail(fmt::format("the grid is too large: the limit is {} labels", most_entries));
  }
  if (algorithm != nullptr) {
    add_metric_columns(block, algorithm->metrics, job);
  } else {
    block.blame([&] { suit_output_rules(job, common.output); });
    add_commands_metrics(block, common, job);
  }

  for (std::int64_t index = 0; index < combinations(axes); ++index) {
    const Settings point = combination(axes, index);
    Entry entry = common;
    entry.label = label_for(block, common, axes, point);
    if (algorithm == nullptr) {
      complete_command(block, point, fingerprinter, entry);
    } else {
      entry.settings = block.blame([&] {
        return tuning ? with_defaults(algorithm->parameters, point)
                      : resolve(algorithm->parameters, point);
      });
      const Authorship authorship = authorship_of(problem, *algorithm);
      if (authorship != Authorship::built_in) entry.program = fingerprinter.own_executable();
      entry.is_replacement = authorship == Authorship::replaced;
    }
    job.entries.push_back(std::move(entry));
    if (tuning) add_tuning(block, *tuning, axes, job);
  }
  if (algorithm != nullptr) show_parameters(*algorithm, axes, job);
  refuse_repeats(block, job);
}

}  // namespace fairgrid
