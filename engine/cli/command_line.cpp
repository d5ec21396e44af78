// The only file that includes CLI11, which is slow to compile.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>

#include "algorithms/core/names.hpp"
#include "engine/cli/syntax/syntax.hpp"
#include "engine/launch/provenance.hpp"
#include "engine/mpi/world.hpp"
#include "engine/program.hpp"
#include "engine/sandbox/sandbox.hpp"

namespace fairgrid {
namespace {

/// Declares one argument to CLI11, by the type of its target.
struct Declaration {
  CLI::App& app;
  const Argument& argument;

  CLI::Option* operator()(bool* flag) const {
    return app.add_flag(argument.name, *flag, argument.help);
  }
  CLI::Option* operator()(std::string* text) const {
    return app.add_option(argument.name, *text, argument.help);
  }
  CLI::Option* operator()(MaybeText* text) const {
    return (*this)([text](const std::string& given) { *text = given; });
  }
  CLI::Option* operator()(Words* words) const {
    CLI::Option* option = app.add_option(argument.name, *words, argument.help);
    if (argument.words > 0) option->expected(argument.words);
    return argument.name.starts_with('-') ? option->allow_extra_args(false) : option;
  }
  CLI::Option* operator()(std::optional<int>* number) const {
    return app.add_option(argument.name, *number, argument.help)
        ->check(CLI::Range(argument.lowest, INT32_MAX).description(""));
  }
  CLI::Option* operator()(const Argument::Receiver& receive) const {
    return argument.shape.empty()
               ? app.add_flag_callback(
                     argument.name, [receive] { receive("true"); }, argument.help)
               : app.add_option_function<std::string>(argument.name, receive, argument.help);
  }
};

void declare(const Subcommand& command, bool is_typed, CLI::App& program) {
  // The list of all commands shows their descriptions too, and has no room for examples.
  const std::string example =
      is_typed ? fmt::format("Example: fairgrid {} {}\n\n", command.name, command.example) : "";
  CLI::App& app = *program.add_subcommand(command.name, example + command.summary);
  if (!command.footer.empty()) app.footer(command.footer);
  for (const Argument& argument : command.arguments) {
    CLI::Option* option = std::visit(Declaration{app, argument}, argument.target);
    if (!argument.shape.empty()) option->type_name(argument.shape);
    if (argument.required) option->required();
    if (!argument.choices.empty()) option->check(CLI::IsMember(argument.choices));
    if (!argument.needs.empty()) option->needs(argument.needs);
    if (!argument.group.empty()) option->group(argument.group);
  }
}

std::vector<Subcommand> all_commands(const Problems& problems, const Words& typed) {
  std::vector<Subcommand> commands;
  for (const auto& group : {job_commands(problems), stored_row_commands(problems),
                            report_commands(), instance_commands(problems, typed)})
    commands.insert(commands.end(), group.begin(), group.end());
  return commands;
}

int run_command_line(int argc, char** argv, const Problems& problems) {
  const std::vector<Subcommand> commands = all_commands(problems, {argv + 1, argv + argc});
  if (argc > 2 && argv[1] == std::string_view("--complete")) {
    for (const std::string& word : completions(commands, problems, {argv + 2, argv + argc}))
      fmt::print("{}\n", word);
    return exit_status::done;
  }
  CLI::App app{"Experiments on fair and balanced scheduling.", "fairgrid"};
  app.set_version_flag("--version", "fairgrid " + version_text());
  app.add_flag_callback(
      "--mpi-plugin", [] { throw CLI::CallForVersion(mpi_plugin(), 0); },
      "Print the value of srun's --mpi that this program needs, and exit");
  app.require_subcommand(0, 1);
  app.footer(
      "Exit status: 0 done, 1 some runs failed, 2 bad usage or input, 74 results could\n"
      "not be written, 75 stopped early and can be resumed.");
  const std::string name = argc > 1 ? argv[1] : "-";
  for (const Subcommand& command : commands) declare(command, command.name == name, app);

  const auto named = std::ranges::find(commands, name, &Subcommand::name);
  char** end = argv + argc;
  if (named != commands.end() && named->passed_on != nullptr) {
    end = std::find(argv, end, std::string_view("--"));
    if (end != argv + argc) named->passed_on->assign(end + 1, argv + argc);
  }
  try {
    if (named == commands.end() && !name.starts_with('-'))
      throw CLI::ValidationError(unknown_name("command", name, names_of(commands)));
    app.parse(static_cast<int>(end - argv), argv);
    if (app.get_subcommands().empty()) throw CLI::ValidationError(app.help() + "Give a command.");
  } catch (const CLI::ParseError& error) {
    const bool speaks = launcher_rank().value_or(0) == 0;
    return !speaks || app.exit(error) == 0 ? exit_status::done : exit_status::bad_input;
  }
  return find_named(commands, app.get_subcommands()[0]->get_name(), "command").action();
}

}  // namespace

/// Programs that were written before algorithms could declare these things rely on the names.
static void declare_by_convention(Algorithm& algorithm) {
  algorithm.is_recommended = algorithm.is_recommended || algorithm.name == "auto";
  for (Parameter& parameter : algorithm.parameters) {
    if (parameter.name == "effort") parameter.role = Parameter::Role::budget;
  }
}

void add_algorithm(std::vector<Problem>& problems, std::string_view problem, Algorithm algorithm) {
  std::vector<Algorithm>& algorithms = find_named(problems, problem, "problem").algorithms;
  if (std::ranges::count(algorithms, algorithm.name, &Algorithm::name) > 0) {
    throw InputError(fmt::format("{} has an algorithm '{}' already", problem, algorithm.name));
  }
  algorithms.push_back(std::move(algorithm));
}

int run_program(int argc, char** argv, const std::vector<Problem>& listed) {
  std::vector<Problem> problems;
  for (const Problem& problem : listed) {
    std::erase_if(problems, [&](const Problem& earlier) { return earlier.name == problem.name; });
    problems.push_back(problem);
    for (Algorithm& algorithm : problems.back().algorithms) declare_by_convention(algorithm);
  }
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size is then a failed write, with a message.
  return reporting_errors([&] {
    if (argc == 3 && argv[1] == std::string_view(sandbox_argument)) {
      return serve_as_sandbox(std::atoi(argv[2]), problems);
    }
    return run_command_line(argc, argv, problems);
  });
}

}  // namespace fairgrid
