// The shell's completion reads the same declarations as the parser, and never the text of the help.
#include <algorithm>
#include <sstream>

#include "algorithms/core/names.hpp"
#include "engine/cli/syntax/syntax.hpp"

namespace fairgrid {
namespace {

Words parts_of(const std::string& text, char separator) {
  Words parts;
  std::istringstream stream(text);
  for (std::string part; std::getline(stream, part, separator);) parts.push_back(part);
  return parts;
}

Words long_options(const Subcommand& command) {
  Words options{"--help"};
  for (const Argument& argument : command.arguments) {
    if (argument.name.starts_with('-')) options.push_back(parts_of(argument.name, ',').back());
  }
  return options;
}

Words values_of(const Argument& argument, const Problems& problems, const Words& typed) {
  if (argument.shape == "PROBLEM") return names_of(problems);
  if (argument.name == "--algorithm") {
    const auto problem = std::ranges::find(problems, typed[1], &Problem::name);
    return problem == problems.end() ? Words() : names_of(problem->algorithms);
  }
  return argument.shape.find('|') == std::string::npos ? argument.choices
                                                       : parts_of(argument.shape, '|');
}

Words candidates(const std::vector<Subcommand>& commands, const Problems& problems,
                 const Words& typed) {
  if (typed.size() == 1) {
    Words words = names_of(commands);
    words.insert(words.end(), {"--help", "--version", "--mpi-plugin"});
    return words;
  }
  const auto command = std::ranges::find(commands, typed[0], &Subcommand::name);
  if (command == commands.end()) return {};
  if (typed.back().starts_with('-')) return long_options(*command);
  if (typed.size() == 2) return values_of(command->arguments.at(0), problems, typed);
  const std::string& before = typed[typed.size() - 2];
  for (const Argument& argument : command->arguments) {
    if (before.starts_with('-') && std::ranges::count(parts_of(argument.name, ','), before) > 0)
      return values_of(argument, problems, typed);
  }
  return {};
}

}  // namespace

Words completions(const std::vector<Subcommand>& commands, const Problems& problems,
                  const Words& typed) {
  Words words = candidates(commands, problems, typed);
  std::erase_if(words, [&](const std::string& word) { return !word.starts_with(typed.back()); });
  return words;
}

}  // namespace fairgrid
