// What a launcher tells its processes through their environment. None of this starts MPI.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fairgrid {

/// This process's place among those that an MPI launcher started.
struct Placement {
  int rank = 0;
  /// Some launchers do not say.
  std::optional<int> ranks;
  /// If the launcher is srun, the value of its --mpi.
  std::string plugin;
};

std::optional<Placement> launcher_placement();
std::optional<int> launcher_rank();

/// One of several tasks that srun started without telling them of each other.
struct LoneTask {
  int number = 0;
  int tasks = 0;
  /// A script or a shell stands between srun and us, and may have given each task its own work.
  bool is_wrapped = false;
};

std::optional<LoneTask> lone_task();

/// Whether "NAME=VALUE" would make a program that uses MPI take itself for a part of our launch.
bool ties_to_launch(std::string_view variable);

/// Our own environment without those.
std::vector<std::string> environment_without_launcher();

}  // namespace fairgrid
