#pragma once

#include "engine/process/command.hpp"

namespace fairgrid {

/// For a command that exited with this status: the true cause, where the system would say only "No
/// such file" of a file that is there.
std::optional<std::string> start_fault_of(const Command& command, int exit_status);

}  // namespace fairgrid
