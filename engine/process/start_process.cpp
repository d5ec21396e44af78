#include <fmt/format.h>

#include <cstring>

#include "engine/mpi/placement.hpp"
#include "engine/process/command.hpp"
#include "engine/process/host.hpp"
#include "engine/process/janitor.hpp"
#include "engine/process/signals.hpp"
#include "io/system/subprocess.hpp"

namespace fairgrid {
namespace {

std::vector<std::string> environment_with(const std::map<std::string, std::string>& added) {
  std::vector<std::string> variables = environment_without_launcher();
  std::erase_if(variables, [&](const std::string& variable) {
    return added.contains(variable.substr(0, variable.find('=')));
  });
  for (const auto& [name, value] : added) variables.push_back(fmt::format("{}={}", name, value));
  return variables;
}

}  // namespace

pid_t start_process(const Command& command, Streams streams) {
  const pid_t group = Janitor::instance().group();
  std::vector<std::string> words = command.words;
  std::vector<std::string> variables = environment_with(command.environment);
  const std::vector<char*> arguments = pointers_to(words);
  std::vector<char*> environment = pointers_to(variables);
  const pid_t child = ::fork();
  if (child < 0) fail_system("start the command");
  if (child > 0) return child;

  ::setpgid(0, group);
  const sigset_t none = signal_set({});
  for (const int number : {SIGPIPE, SIGXFSZ, SIGTERM}) std::signal(number, SIG_DFL);
  ::sigprocmask(SIG_SETMASK, &none, nullptr);
  for (int number = 0; const int stream : streams) ::dup2(stream, number++);
  environ = environment.data();
  if (::chdir(command.directory.c_str()) == 0) ::execvp(arguments[0], arguments.data());
  const int error = errno;
  const bool lacks_loader = error == ENOENT && words[0].find('/') != std::string::npos &&
                            is_there(std::filesystem::path(command.directory) / words[0]);
  fmt::print(stderr, "cannot run {} in {}: {}", words[0], command.directory,
             lacks_loader ? "it needs an interpreter or loader that this host lacks"
                          : std::strerror(error));
  ::_exit(127);
}

}  // namespace fairgrid
