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

  /// Does the tunings and the selected runs that the output lacks, and enters the winners into the
  /// request. The caller holds the output's lock.
  Result resume(JobRequest& request);

 private:
  using Work = std::function<Dispatched(JournalWriter&, BatchLog&)>;

  /// Returns how many runs got a row. Throws HostFault, once those are stored, if no rank is left.
  /// The work may change the job.
  std::int64_t launch(const std::filesystem::path& output, const Job& job, std::int64_t runs,
                      const Work& work);
  void tune(JobRequest& request, const Attempts& attempts);
  Dispatched work_off(const Plan& plan, const Attempts& attempts, std::vector<bool> runs,
                      JournalWriter& journal, BatchLog& batches);

  World& world_;
  Options options_;
  Stop stop_;
  std::vector<RankDescription> ranks_;
};

}  // namespace fairgrid
