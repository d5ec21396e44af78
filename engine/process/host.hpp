// The system calls on which every run rests, and what it means when one fails.
#pragma once

#include <stdexcept>
#include <string>

#include "io/system/posix_file.hpp"

namespace fairgrid {

/// This host cannot do runs: its TMPDIR is missing or full, say. That is no run's result.
struct HostFault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Throws HostFault, with errno's cause.
[[noreturn]] void fail_system(const char* action);

struct Pipe {
  Descriptor read;
  Descriptor write;
};
Pipe make_pipe();

/// "killed by signal 11 (Segmentation fault)" or "exited with status 3".
std::string describe_end(int wait_status);

}  // namespace fairgrid
