#include <fmt/format.h>

#include <algorithm>
#include <list>

#include "engine/analysis/warnings.hpp"
#include "engine/cli/job_request.hpp"
#include "engine/dispatch/master.hpp"
#include "engine/dispatch/relay.hpp"
#include "engine/process/signals.hpp"
#include "io/results/output_lock.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// MPICH 4.0 over TCP may hang in MPI_Finalize, and would keep its nodes until the time limit. The
/// master gives up first, so that its status is the launch's.
constexpr unsigned shutdown_seconds = 15;

int summarise(const JobRequest& request, const Launcher::Result& result) {
  const Tally tally(request.plan, request.selected, result.inventory);
  fmt::print("{}: {}\n{}", request.output.string(), tally.text(),
             describe_failures(request.plan, tally, request.output));
  for (const std::string& warning : warnings_on_rows(Dataset(ResultsFile(request.output))))
    fmt::print("Warning: {}\n", one_line(warning));
  print_stale(StaleRows::of_stored_job(request.output, request.plan.job(), request.selected));
  for (const std::string& caveat : request.plan.job().caveats()) fmt::print("{}\n", caveat);
  print_tunings(request.plan.job());
  if (result.stopped_early) fmt::print("Stopped early. Repeat the command to go on.\n");
  std::fflush(stdout);
  if (result.stopped_early) return exit_status::stopped;
  return exit_status_of(tally, request.plan.job());
}

int run_jobs(World& world, const Problems& problems, const RunOptions& options, Stop stop) {
  Launcher launcher(world, {{options.retry_failed, options.rerun_stale, options.recheck}, remark},
                    stop);
  // Every job is read, and every output claimed, before any work.
  std::vector<JobRequest> requests = read_requests(problems, options);
  std::list<OutputLock> locks;
  for (const JobRequest& request : requests) {
    locks.emplace_back(request.output);
    require_usable(request.output, request.plan.job());
  }
  int status = exit_status::done;
  for (JobRequest& request : requests)
    status = std::max(status, summarise(request, launcher.resume(request)));
  return status;
}

/// Every task would be a master, and all would reach for one output.
bool refuse_lone_task(const LoneTask& task, const RunOptions& options) {
  const bool has_own_work = task.is_wrapped || options.shard;
  if (task.number == 0) {
    const std::string text = fmt::format(
        "srun started {} tasks that know nothing of each other. To run them as one launch, "
        "give srun --mpi={}",
        task.tasks, mpi_plugin());
    if (!has_own_work) throw InputError(text);
    remark("note: " + text);
  }
  return !has_own_work;
}

std::string advice_on_launcher(const Placement& placement) {
  return fmt::format(
      "This fairgrid was built with {}; start it with that MPI's own mpirun, or with "
      "srun --mpi={}{}",
      mpi_library(), mpi_plugin(),
      placement.plugin.empty() ? "" : " in place of " + placement.plugin);
}

}  // namespace

int run_command(const Problems& problems, const RunOptions& options) {
  // Of several processes with the same complaint, the first speaks and fails for all.
  if (const auto task = lone_task(); task && refuse_lone_task(*task, options))
    return exit_status::done;
  const Placement placement = launcher_placement().value_or(Placement{.ranks = 1});
  const bool is_master = placement.rank == 0;
  const bool has_company = placement.ranks.value_or(1) > 1;
  // Under the wrong plugin, Open MPI ends the process before we could say this.
  if (is_master && has_company && placement.plugin == "pmi2" && mpi_plugin() == "pmix")
    remark("note: MPI may not start. " + advice_on_launcher(placement));
  if (is_master && options.stop_after) set_stop_alarm(parse_duration(*options.stop_after));
  const Stop stop = catch_stop_signals();
  std::signal(SIGPIPE, SIG_IGN);  // A closed log must not end the job.
  World world;
  if (has_company && world.size() == 1) {
    if (!is_master) return exit_status::done;
    throw InputError(fmt::format("the launcher started {} ranks, but MPI sees each alone. {}",
                                 *placement.ranks, advice_on_launcher(placement)));
  }
  if (world.rank() != 0) {
    const int status = reporting_errors([&] {
      serve_master(world, stop);
      return exit_status::done;
    });
    if (status != exit_status::done) world.abort(status);
    end_anyway_after(2 * shutdown_seconds, "", status);
    return status;
  }
  const int status = reporting_errors([&] { return run_jobs(world, problems, options, stop); });
  dismiss_ranks(world);
  if (world.size() > 1) {
    end_anyway_after(shutdown_seconds, "note: MPI does not shut down, so this ends without it",
                     status);
  }
  return status;
}

}  // namespace fairgrid
