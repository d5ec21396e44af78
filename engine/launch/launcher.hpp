// The master's part of `run`: which runs are left, doing them, and storing their rows.
#pragma once

#include "engine/launch/backlog.hpp"
#include "engine/mpi/world.hpp"

namespace fairgrid {

class Launcher {
 public:
  struct Options {
    Again again;
    /// Gets each line of news for the user.
    Remark remark;
  };
  struct Result {
    Inventory inventory;
    bool stopped_early = false;
  };

  Launcher(World& world, Options options, Stop stop);

  /// Does the selected runs that the output lacks. The caller holds the output's lock.
  Result resume(const JobRequest& request);

 private:
  /// Returns how many runs got a row. Throws HostFault, once those are stored, if no rank is left.
  std::int64_t launch(const JobRequest& request, const Attempts& attempts, std::vector<bool> runs);
  Dispatched work_off(const JobRequest& request, const Attempts& attempts, std::vector<bool> runs,
                      const Launch& launch);

  World& world_;
  Options options_;
  Stop stop_;
  std::vector<RankDescription> ranks_;
};

}  // namespace fairgrid
