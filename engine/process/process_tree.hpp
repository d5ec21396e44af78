// A command's processes, as /proc shows them. Wrappers such as `timeout` and `setsid` leave the
// process group, so they are followed by descent instead.
#pragma once

#include <sys/resource.h>
#include <sys/types.h>

#include <cstdint>
#include <vector>

namespace fairgrid {

using Processes = std::vector<pid_t>;

/// Parents come before their children. The `spared` children are left out, with theirs.
Processes descendants_of(pid_t ancestor, const Processes& spared = {});

void signal_all(const Processes& processes, int signal);

struct TreeUsage {
  /// Resident, with a page that several of the processes share counted once.
  std::int64_t bytes = 0;
  double cpu_seconds = 0;
};

/// Sharing is slow to find out, and is ignored while that leaves the sum within `known_bytes`.
TreeUsage usage_of(const Processes& processes, std::int64_t known_bytes);

/// Whether the process reads what one of the others prints, as `tee` does in `solver | tee log`.
bool reads_from_another(pid_t process, const Processes& others);

/// False for a zombie too.
bool is_alive(pid_t process);

/// Whether a child has ended, without reaping it.
bool has_ended(pid_t child);

/// A figure of /proc/self/status, such as "VmPeak", in bytes.
std::int64_t own_memory_bytes(const char* name);

double cpu_seconds_in(const rusage& usage);

}  // namespace fairgrid
