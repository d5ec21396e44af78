// The arguments of the commands that start and watch a job.
#include "engine/cli/syntax/syntax.hpp"

namespace fairgrid {
namespace {

std::vector<Argument> job_and(RunOptions& options, const std::vector<Argument>& further) {
  std::vector<Argument> arguments{
      {"job", "JOB.toml", "A job file", &options.jobs, true},
      {"-o,--output", "FILE.h5", "Default: results/JOB.h5", &options.output},
      {"--only", "KEY=VALUE", "Only this value of a parameter, tag, algorithm or source",
       &options.only},
      {.name = "--count",
       .shape = "N",
       .help = "Only the first N replicates",
       .target = &options.count,
       .lowest = 1}};
  arguments.insert(arguments.end(), further.begin(), further.end());
  return arguments;
}

Argument shard_option(RunOptions& options) {
  return {"--shard", "I/N", "Only every Nth instance, starting from number I (from 0)",
          &options.shard};
}

Argument retry_flag(RunOptions& options) {
  return {"--retry-failed", "", "Run failed and timed-out rows again", &options.retry_failed};
}

Argument rerun_flag(RunOptions& options) {
  return {"--rerun-stale", "", "Run stale rows again, and keep the old ones as retired",
          &options.rerun_stale};
}

Subcommand run_syntax(const Problems& problems) {
  const auto options = std::make_shared<RunOptions>();
  return {"run", "Run or resume jobs, alone or under mpirun or srun", "job.toml --only n=10",
          job_and(*options,
                  {shard_option(*options),
                   retry_flag(*options),
                   rerun_flag(*options),
                   {"--recheck", "", "Give the commands' stored solutions to today's check",
                    &options->recheck},
                   {"--stop-after", "DURATION", "Save and stop after this long, as in 90s or 2h",
                    &options->stop_after},
                   {"--check", "", "Run nothing: say what is left, with status 75 if anything is",
                    &options->check}}),
          [&problems, options] {
            return (options->check ? check_command : run_command)(problems, *options);
          }};
}

Subcommand plan_syntax(const Problems& problems) {
  const auto options = std::make_shared<RunOptions>();
  return {"plan", "Show what a job would run, and how much is done", "job.toml",
          job_and(*options, {shard_option(*options)}),
          [&problems, options] { return plan_command(problems, *options); }};
}

Subcommand submit_syntax(const Problems& problems) {
  const auto options = std::make_shared<SubmitOptions>();
  const std::vector<Argument> arguments{
      retry_flag(options->run),
      rerun_flag(options->run),
      {.name = "--ntasks",
       .shape = "N",
       .help = "Ranks (in an array, for each shard)",
       .target = &options->tasks,
       .lowest = 1},
      {"--time", "T", "Slurm's time limit, as in 90 (minutes), 1-12:00:00 or 2h", &options->time},
      {.name = "--array",
       .shape = "N",
       .help = "Run N shards as an array, and merge them",
       .target = &options->shards,
       .lowest = 1},
      {"--requeues", "N", "How often the job may requeue itself (default 10)", &options->requeues},
      {.name = "--launcher",
       .shape = "NAME",
       .help = "Default: srun",
       .target = &options->launcher,
       .choices = {"srun", "mpirun"}},
      {"--mpi", "PLUGIN", "For srun. Default: SLURM_MPI_TYPE, or else what our MPI needs",
       &options->mpi},
      {"--dry-run", "", "Print the script, and submit nothing", &options->dry_run}};
  return {"submit",
          "Submit a job to Slurm",
          "job.toml --ntasks 256 --time 12h",
          job_and(options->run, arguments),
          [&problems, options] {
            if (options->run.jobs.size() > 1)
              throw InputError("submit takes one job; sbatch's own arguments go after --");
            return submit_command(problems, *options);
          },
          "Arguments after -- go to sbatch, as in: -- --partition=long",
          &options->sbatch_arguments};
}

Subcommand status_syntax() {
  const auto file = std::make_shared<std::string>();
  return {"status",
          "Show a job's progress, failures and time left",
          "results/job.h5",
          {results_file(*file)},
          [file] { return status_command(*file); }};
}

Subcommand tuned_syntax() {
  const auto options = std::make_shared<TunedOptions>();
  return {"tuned",
          "Print the settings that tuning found",
          "results/tuning.h5",
          {results_file(options->file),
           {"label", "LABEL", "Default: every tuned algorithm", &options->label},
           {"--json", "", "Print {LABEL: {PARAMETER: VALUE}}", &options->json}},
          [options] { return tuned_command(*options); }};
}

}  // namespace

std::vector<Subcommand> job_commands(const Problems& problems) {
  return {run_syntax(problems), plan_syntax(problems), submit_syntax(problems), status_syntax(),
          tuned_syntax()};
}

}  // namespace fairgrid
