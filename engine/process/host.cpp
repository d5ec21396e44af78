#include "engine/process/host.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/wait.h>

#include <array>
#include <cstring>

namespace fairgrid {

void fail_system(const char* action) {
  throw HostFault(fmt::format("cannot {}: {}", action, std::strerror(errno)));
}

Pipe make_pipe() {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) fail_system("make a pipe");
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

std::string describe_end(int wait_status) {
  if (!WIFSIGNALED(wait_status))
    return fmt::format("exited with status {}", WEXITSTATUS(wait_status));
  const int signal = WTERMSIG(wait_status);
  return fmt::format("killed by signal {} ({}){}", signal, strsignal(signal),
                     signal == SIGKILL ? ", perhaps because the host ran out of memory" : "");
}

}  // namespace fairgrid
