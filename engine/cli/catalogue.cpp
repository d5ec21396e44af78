// `list` and `generate`, which follow from the descriptors alone.
#include <fmt/format.h>

#include "algorithms/core/names.hpp"
#include "engine/cli/commands.hpp"
#include "engine/sandbox/own_problem.hpp"
#include "io/job/instance_source.hpp"
#include "io/job/job_file.hpp"
#include "io/text/columns_of_text.hpp"

namespace fairgrid {
namespace {

void add_parameter(TextRows& rows, const std::string& shown, const Parameter& parameter) {
  const std::string fallback =
      parameter.fallback ? "; default " + shown_value(*parameter.fallback) : "";
  rows.push_back(
      {shown, fmt::format("{} ({}{})", parameter.summary, parameter.allowed(), fallback)});
}

void add_metrics(TextRows& rows, const std::string& indent, const std::vector<Metric>& metrics) {
  for (const Metric& metric : metrics)
    rows.push_back({indent + metric.name, "result column: " + metric.summary});
}

void describe_problem(const Problem& problem) {
  fmt::print("{}\n{}\n", problem.name, problem.summary);
  TextRows rows{{}, {"Grid parameters"}};
  for (const Parameter& parameter : problem.grid)
    add_parameter(rows, "  " + parameter.name, parameter);
  rows.insert(rows.end(), {{}, {"Algorithms"}});
  for (const Algorithm& algorithm : problem.algorithms) {
    rows.push_back({"  " + algorithm.name, algorithm.summary});
    for (const Parameter& parameter : algorithm.parameters)
      add_parameter(rows, "    " + parameter.name, parameter);
    add_metrics(rows, "    ", algorithm.metrics);
  }
  if (!problem.metrics.empty()) rows.insert(rows.end(), {{}, {"On every row"}});
  add_metrics(rows, "  ", problem.metrics);
  if (!problem.forms.options.empty()) rows.insert(rows.end(), {{}, {"Options for files"}});
  for (const Parameter& option : problem.forms.options) {
    add_parameter(rows, "  " + option_flag(option.name), option);
  }
  fmt::print("{}", aligned(rows, "ll"));
}

}  // namespace

int list_command(const Problems& problems, const MaybeText& problem) {
  if (problem) {
    describe_problem(find_named(problems, *problem, "problem"));
    return exit_status::done;
  }
  TextRows rows;
  for (const Problem& each : problems) {
    rows.push_back({each.name, each.summary});
    std::string algorithms;
    for (const Algorithm& algorithm : each.algorithms) algorithms += ' ' + algorithm.name;
    rows.push_back({"", "algorithms:" + algorithms});
  }
  fmt::print("{}\n'fairgrid list PROBLEM' gives the parameters.\n", aligned(rows, "ll"));
  return exit_status::done;
}

int generate_command(const Problems& problems, const std::string& problem, const Words& settings,
                     const std::string& seed) {
  const Problem chosen = problem.ends_with(".toml")
                             ? problem_of(read_job_file(problem, problems).plan.job(), problems)
                             : find_named(problems, problem, "problem");
  if (!chosen.generate) throw InputError(chosen.name + " has no generator");
  const Settings cell = resolve(chosen.grid, parse_settings(chosen.grid, settings));
  if (chosen.validate_cell) chosen.validate_cell(cell);
  Random random(parse_seed(seed));
  const std::any instance = chosen.generate(cell, random);
  const auto* printed = std::any_cast<InstanceText>(&instance);
  emit({}, printed != nullptr ? printed->bytes : instance_text(chosen, instance));
  return exit_status::done;
}

}  // namespace fairgrid
