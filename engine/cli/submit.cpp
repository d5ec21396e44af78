#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/cli/job_request.hpp"
#include "engine/slurm/batch.hpp"

namespace fairgrid {
namespace {

BatchOptions batch_options(const SubmitOptions& options) {
  BatchOptions batch{.job_file = options.run.jobs[0],
                     .tasks = options.tasks,
                     .time = options.time,
                     .shards = options.shards,
                     .requeues = options.requeues,
                     .launcher = options.launcher,
                     .mpi = options.mpi,
                     .passed_on = SbatchOptions(options.sbatch_arguments)};
  const RunOptions& run = options.run;
  for (const std::string& only : run.only)
    batch.slice_options.push_back("--only " + shell_word(only));
  if (run.count) batch.slice_options.push_back(fmt::format("--count {}", *run.count));
  if (run.retry_failed) batch.run_options.emplace_back("--retry-failed");
  if (run.rerun_stale) batch.run_options.emplace_back("--rerun-stale");
  return batch;
}

std::string submitted(const std::string& script, const Words& arguments) {
  const Submission submission = call_sbatch(script, arguments);
  if (!submission.remarks.empty()) remark(submission.remarks);
  if (!submission.accepted) {
    throw InputError(
        fmt::format("sbatch refused the job, which asked for {}", fmt::join(arguments, " ")));
  }
  return submission.job_id;
}

}  // namespace

int submit_command(const Problems& problems, const SubmitOptions& options) {
  const JobRequest request = std::move(read_requests(problems, options.run).at(0));
  require_usable(request.output, request.plan.job());
  if (options.mpi && options.launcher == "mpirun")
    throw InputError("--mpi names a plugin of srun, and --launcher mpirun uses none");
  const BatchOptions batch = batch_options(options);
  const Allocation allocation = plan_allocation(request.plan, batch);
  for (const std::string& warning : allocation.warnings) remark("warning: " + warning);
  const std::string script = running_script(request, batch, allocation);
  const std::string merge = merging_script(request, batch);
  if (options.dry_run) {
    fmt::print("{}", script);
    if (options.shards)
      remark("Once the array has ended, this script merges its shards:\n\n" + merge);
    return exit_status::done;
  }

  leave_surrounding_job();
  Words arguments = allocation.words();
  arguments.insert(arguments.end(), options.sbatch_arguments.begin(),
                   options.sbatch_arguments.end());
  const std::string id = submitted(script, arguments);
  fmt::print("Submitted job {}\n", id);
  if (options.shards) {
    ::unsetenv("SBATCH_ARRAY_INX");
    fmt::print("Submitted job {}, which merges its shards\n",
               submitted(merge, merging_arguments(batch, id)));
  }
  fmt::print("The results go to {}\n", request.output.string());
  return exit_status::done;
}

}  // namespace fairgrid
