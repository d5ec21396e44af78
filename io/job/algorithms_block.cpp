#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "algorithms/core/names.hpp"
#include "algorithms/problems.hpp"
#include "io/job/command_keys.hpp"
#include "io/job/job_blocks.hpp"
#include "io/job/plan.hpp"
#include "io/results/columns.hpp"
#include "io/text/placeholders.hpp"

namespace fairgrid {
namespace {

constexpr std::int64_t most_entries = 10'000;
constexpr std::size_t longest_label = 200;

std::vector<Axis> read_algorithm(const TomlValue& block, const Algorithm& algorithm, Entry& entry) {
  std::vector<std::string> keys = names_of(algorithm.parameters);
  keys.insert(keys.end(), {"name", "label", "repeats"});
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

bool is_built_in(const Problem& problem, const Algorithm& algorithm) {
  static const std::vector<Problem> built_in = built_in_problems();
  const auto ours = std::ranges::find(built_in, problem.name, &Problem::name);
  return ours != built_in.end() &&
         std::ranges::any_of(ours->algorithms, [&](const Algorithm& known) {
           return known.name == algorithm.name && known.summary == algorithm.summary;
         });
}

/// The user's label, or else the name with the given parameters. A label that does not show an
/// axis gains it in the same way.
std::string label_for(const TomlValue& block, const Entry& entry, const std::vector<Axis>& axes,
                      const Settings& point) {
  const auto given = entry.command.empty() ? block.find("label") : block.at("label");
  std::string label = given ? given->text() : entry.algorithm;
  std::vector<std::string> shown;
  for (const Axis& axis : axes) {
    const Value& value = *point.find(axis.name);
    if (!fill_in(label, {{axis.name, value}}) && (!given || axis.values.size() > 1)) {
      shown.push_back(axis.name + '=' + to_text(value));
    }
  }
  if (!shown.empty()) label += fmt::format("({})", fmt::join(shown, ","));
  if (label.empty() || label.size() > longest_label) {
    block.fail(fmt::format("a label must have 1 to {} bytes", longest_label));
  }
  return label;
}

void add_metric_columns(const TomlValue& block, const Entry& entry, Job& job) {
  const std::vector<std::string> grid = names_of(job.grid);
  for (const std::string& metric : entry.metrics) {
    if (metric.empty() || is_fixed_column(metric) || std::ranges::count(grid, metric) > 0) {
      block.fail(fmt::format("a metric cannot be called '{}': a column has that name", metric));
    }
    if (std::ranges::count(job.metrics, metric) == 0) job.metrics.push_back(metric);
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
  if (job.own) {
    if (!block.find("command"))
      block.fail("an algorithm for a [problem] table needs a command and a label");
  } else if (block.find("command")) {
    if (!problem.forms.write)
      block.fail(problem.name + " cannot give a command its instances: it has no forms.write");
  } else {
    if (!block.find("name")) block.allow_keys({"name", "command", "label", "repeats"});
    const TomlValue name = block.at("name");
    algorithm =
        name.blame([&] { return &find_named(problem.algorithms, name.text(), "algorithm"); });
  }
  Entry common;
  const std::vector<Axis> axes = algorithm != nullptr ? read_algorithm(block, *algorithm, common)
                                                      : read_command(block, common, notes);
  if (const auto repeats = block.find("repeats")) common.repeats = repeats->integer(1, 1'000'000);
  if (combinations(axes) + std::ssize(job.entries) > most_entries) {
    block.fail(fmt::format("the grid is too large: the limit is {} labels", most_entries));
  }
  add_metric_columns(block, common, job);

  for (std::int64_t index = 0; index < combinations(axes); ++index) {
    const Settings point = combination(axes, index);
    Entry entry = common;
    entry.label = label_for(block, common, axes, point);
    if (algorithm == nullptr) {
      complete_command(block, point, fingerprinter, entry);
    } else {
      entry.settings = block.blame([&] { return resolve(algorithm->parameters, point); });
      if (!is_built_in(problem, *algorithm)) entry.program = fingerprinter.own_executable();
    }
    job.entries.push_back(std::move(entry));
  }
  refuse_repeats(block, job);
}

}  // namespace fairgrid
