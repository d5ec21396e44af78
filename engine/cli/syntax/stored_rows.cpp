// The arguments of the commands that work from stored rows.
#include "engine/cli/syntax/syntax.hpp"

namespace fairgrid {

std::vector<Subcommand> stored_row_commands(const Problems& problems) {
  const auto options = std::make_shared<StoredOptions>();
  const auto parts = std::make_shared<Words>();
  const auto certify = std::make_shared<CertifyOptions>();
  const Argument file = results_file(options->file);
  const Argument run{"run", "RUN", "Its key in the column 'run', or the first digits",
                     &options->run, true};
  const Argument job_folder{"--job-folder", "FOLDER",
                            "Where the job's files are now, if they are not found",
                            &options->job_folder};
  return {
      {"merge",
       "Merge the shards of a job",
       "results/job*.h5 -o all.h5",
       {{"-o,--output", "ALL.h5", "The merged file; rows that it holds already are kept",
         &options->file, true},
        {"parts", "PART.h5", "The shards", parts.get(), true}},
       [options, parts] { return merge_command(options->file, *parts); }},
      {"verify",
       "Check every stored solution again",
       "results/job.h5",
       {file, job_folder},
       [&problems, options] { return verify_command(problems, *options); }},
      {"certify",
       "Write a certificate for each proven instance, for check_certificate.py",
       "results/job.h5 -o certificates",
       {results_file(certify->file),
        {"-o,--output", "FOLDER", "Each is named by its instance's key", &certify->folder, true},
        {"--time-limit", "DURATION", "For each instance; default 60s", &certify->time_limit},
        {job_folder.name, job_folder.shape, job_folder.help, &certify->job_folder}},
       [&problems, certify] { return certify_command(problems, *certify); }},
      {"replay",
       "Do one run again in the foreground, fit for a debugger",
       "results/job.h5 RUN",
       {file,
        run,
        {"--no-time-limit", "", "Lift the job's time limit", &options->no_time_limit},
        job_folder},
       [&problems, options] { return replay_command(problems, *options); }},
      {"log",
       "Print what a run's command printed",
       "results/job.h5 RUN",
       {file, run},
       [options] { return log_command(*options); }},
  };
}

}  // namespace fairgrid
