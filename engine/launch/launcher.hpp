// The master's part of `run`: which runs are left, doing them, and storing their rows.
#pragma once

#include "engine/mpi/world.hpp"
#include "io/results/archive.hpp"

namespace fairgrid {

/// One job of a command line, read and checked.
struct JobRequest {
  Plan plan;
  std::filesystem::path output;
  std::vector<bool> selected;
};

class Launcher {
 public:
  struct Options {
    bool retry_failed = false;
    bool rerun_stale = false;
    /// Gets each line of news for the user.
    std::function<void(std::string_view)> remark;
  };
  struct Result {
    Inventory inventory;
    bool stopped_early = false;
  };

  Launcher(World& world, Options options, Stop stop);

  /// Does the selected runs that the output lacks. The caller holds the output's lock.
  Result resume(const JobRequest& request);

 private:
  [[nodiscard]] std::vector<bool> runs_to_do(const JobRequest& request,
                                             const Inventory& inventory) const;
  std::int64_t launch(const JobRequest& request, std::vector<bool> runs, std::int64_t to_do);

  World& world_;
  Options options_;
  Stop stop_;
  std::vector<std::string> ranks_;
};

}  // namespace fairgrid
