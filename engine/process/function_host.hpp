// Runs Python functions as commands that start warm. An interpreter imports the module once, and
// forks a process for each call.
#pragma once

#include "engine/process/command.hpp"
#include "engine/process/process_tree.hpp"

namespace fairgrid {

/// If the command is a function, gets a process ready for it, which the next run_supervised has to
/// take. `role` is "algorithm", "check" or "generator". Where the import fails, the command comes
/// to start an interpreter of its own, and so tells why as any other would.
void load_function(Command& command, std::string_view role, const Settings& values,
                   const Settings& parameters = {});

/// These children of ours are no part of any command.
Processes function_hosts();
/// Says whether the reaped process was one of them.
bool forget_function_host(pid_t process);

}  // namespace fairgrid
