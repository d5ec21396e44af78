// The commands and their arguments as values. Only command_line.cpp knows the parser.
#pragma once

#include <memory>
#include <variant>

#include "engine/cli/commands.hpp"

namespace fairgrid {

struct Argument {
  using Receiver = std::function<void(const std::string&)>;

  /// "-o,--output" for an option, or a bare word for a positional argument.
  std::string name;
  /// What stands for the value in the help. A flag has none, and gives a Receiver "true".
  std::string shape;
  std::string help;
  std::variant<bool*, std::string*, MaybeText*, Words*, std::optional<int>*, Receiver> target;
  bool required = false;
  Words choices;
  /// The least value of a number.
  int lowest = 0;
  /// How many Words it takes at once. By default an option takes one and may be repeated, and a
  /// positional argument takes all that are left.
  int words = 0;
  /// An option without which this one is refused.
  std::string needs;
  std::string group;
};

struct Subcommand {
  std::string name;
  std::string summary;
  /// The words after its name.
  std::string example;
  std::vector<Argument> arguments;
  /// It owns the arguments' targets.
  std::function<int()> action;
  std::string footer;
  /// Optional. Gets all that follows "--", unparsed.
  Words* passed_on = nullptr;
};

inline Argument results_file(std::string& target) {
  return {"results", "FILE.h5", "A results file", &target, true};
}

/// For the shell: the words that may stand in place of the last of these, the program left out.
Words completions(const std::vector<Subcommand>& commands, const Problems& problems,
                  const Words& typed);

std::vector<Subcommand> job_commands(const Problems& problems);
std::vector<Subcommand> stored_row_commands(const Problems& problems);
std::vector<Subcommand> report_commands();
std::vector<Subcommand> instance_commands(const Problems& problems, const Words& typed);

}  // namespace fairgrid
