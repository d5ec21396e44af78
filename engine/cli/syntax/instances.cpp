// The arguments of the commands that work on one problem or instance.
#include <fmt/format.h>

#include "algorithms/core/names.hpp"
#include "engine/cli/syntax/syntax.hpp"

namespace fairgrid {
namespace {

void add_reader_options(const Problem& problem, SolveArguments& options,
                        std::vector<Argument>& arguments) {
  for (const Parameter& option : problem.forms.options) {
    const std::string flag = option_flag(option.name);
    const auto shared = std::ranges::find(arguments, flag, &Argument::name);
    if (shared != arguments.end()) {
      if (!shared->group.empty()) shared->group = "Options for several problems";
      continue;
    }
    const std::string shape = option.choices.empty() ? "VALUE" : join(option.choices, "|");
    arguments.push_back({.name = flag,
                         .shape = option.kind == Parameter::Kind::flag ? "" : shape,
                         .help = option.summary,
                         .target = [&options, name = option.name](
                                       const std::string& text) { options.reader[name] = text; },
                         .group = "Options for " + problem.name});
  }
}

/// The problem that is named says what its options mean. Those of the others are known only so
/// that an error can point to them, and its help leaves them out.
Subcommand solve_syntax(const Problems& problems, const Words& typed) {
  const auto options = std::make_shared<SolveArguments>();
  std::vector<Argument> arguments{
      {"problem", "PROBLEM", "See 'fairgrid list'", &options->problem, true},
      {"file", "FILE", "The instance, or - for standard input. Several lists are added up",
       &options->files, true},
      {"--algorithm", "NAME", "Default: auto", &options->algorithm},
      {"--set", "KEY=VALUE", "A parameter of the algorithm", &options->settings},
      {"--time-limit", "DURATION",
       "Default for auto: 10s, unless its effort is set. Ctrl-C also prints the best so far",
       &options->time_limit},
      {"--seed", "N", "Default: 0", &options->seed},
      {"--certificate", "FILE", "Also write a proof that the schedule is optimal",
       &options->certificate},
      {"--json", "", "Print JSON", &options->json},
      {"-o,--output", "FILE", "Also write the schedule, as .csv or .json", &options->output}};
  const auto named = std::ranges::find_first_of(problems, typed, {}, &Problem::name);
  if (named != problems.end()) add_reader_options(*named, *options, arguments);
  if (std::ranges::count(arguments, "--only", &Argument::name) == 0) {
    arguments.push_back({"--only", "MACHINE",
                         "Print just its jobs, a line each; every run finds the same split",
                         &options->only});
  }
  if (named == problems.end() ||
      std::ranges::count(typed, "--help") + std::ranges::count(typed, "-h") == 0) {
    for (const Problem& problem : problems) add_reader_options(problem, *options, arguments);
  }
  return {"solve", "Solve one instance: a spreadsheet, JSON or a benchmark file",
          "balance jobs/examples/projects.csv --machines 4", arguments,
          [&problems, options] { return solve_command(problems, *options); }};
}

Subcommand generate_syntax(const Problems& problems) {
  const auto options = std::make_shared<SolveArguments>();
  return {"generate",
          "Print a random instance",
          "machine-covering n=10 m=3 --seed 7",
          {{"problem", "PROBLEM", "See 'fairgrid list'; or a job file with a [problem] table",
            &options->problem, true},
           {"parameters", "KEY=VALUE", "Grid parameters, as in n=25 m=3", &options->settings},
           {"--seed", "N", "Default: 0. With 0x and a row's seed, that row's instance",
            &options->seed}},
          [&problems, options] {
            return generate_command(problems, options->problem, options->settings, options->seed);
          }};
}

Subcommand list_syntax(const Problems& problems) {
  const auto problem = std::make_shared<MaybeText>();
  return {"list",
          "List the problems, or one's parameters and algorithms",
          "machine-covering",
          {{"problem", "PROBLEM", "The problem to describe", problem.get()}},
          [&problems, problem] { return list_command(problems, *problem); }};
}

}  // namespace

std::vector<Subcommand> instance_commands(const Problems& problems, const Words& typed) {
  return {solve_syntax(problems, typed), generate_syntax(problems), list_syntax(problems)};
}

}  // namespace fairgrid
