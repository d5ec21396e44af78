// Which runs a launch has to do, and in which stages.
#pragma once

#include "engine/dispatch/master.hpp"
#include "engine/launch/attempts.hpp"
#include "io/results/archive.hpp"

namespace fairgrid {

/// One job of a command line, read and checked.
struct JobRequest {
  Plan plan;
  std::filesystem::path output;
  std::vector<bool> selected;
};

/// Which runs are done again though they have a row.
struct Again {
  bool failed = false;
  bool stale = false;
  /// Only the check is done again.
  bool checks = false;
};

/// By Plan::run_index.
std::vector<bool> runs_to_do(const JobRequest& request, const Inventory& inventory,
                             const Attempts& attempts, Again again);

struct Backlog {
  /// Runs that get a row for having taken their rank down.
  std::vector<Task> blamed;
  /// First the runs that saw no launch die, and then the suspects, by their count of deaths.
  std::vector<Stage> stages;
};

Backlog order_backlog(const Plan& plan, std::vector<bool> runs, const Attempts& attempts);

}  // namespace fairgrid
