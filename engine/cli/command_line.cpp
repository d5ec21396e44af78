// The only file that includes CLI11, which is slow to compile.
#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>

#include "algorithms/core/names.hpp"
#include "engine/analysis/metrics.hpp"
#include "engine/analysis/statistics.hpp"
#include "engine/cli/commands.hpp"
#include "engine/mpi/world.hpp"
#include "engine/program.hpp"
#include "engine/provenance.hpp"
#include "engine/sandbox/sandbox.hpp"

namespace fairgrid {
namespace {

class CommandLine {
 public:
  explicit CommandLine(const Problems& problems) : problems_(problems) {
    app_.set_version_flag("--version", "fairgrid " + version_text());
    app_.require_subcommand(0, 1);
    app_.footer(
        "Exit status: 0 done, 1 some runs failed, 2 bad usage or input, 74 results could\n"
        "not be written, 75 stopped early and can be resumed.");
    add_job_commands();
    add_result_commands();
    add_report();
    add_instance_commands();
  }

  int run(int argc, char** argv) {
    // Whatever follows "--" is for sbatch.
    char** end = argv + argc;
    if (argc > 1 && argv[1] == std::string_view("submit")) {
      end = std::find(argv, end, std::string_view("--"));
      if (end != argv + argc) submit_.sbatch_arguments.assign(end + 1, argv + argc);
    }
    const bool speaks = launcher_rank().value_or(0) == 0;
    try {
      if (argc > 1 && argv[1][0] != '-' && !actions_.contains(argv[1])) {
        Words names;
        for (const auto& [name, action] : actions_) names.push_back(name);
        throw CLI::ValidationError(unknown_name("command", argv[1], names));
      }
      app_.parse(static_cast<int>(end - argv), argv);
      if (app_.get_subcommands().empty())
        throw CLI::ValidationError(app_.help() + "Give a command.");
    } catch (const CLI::ParseError& error) {
      return !speaks || app_.exit(error) == 0 ? exit_status::done : exit_status::bad_input;
    }
    return actions_.at(app_.get_subcommands()[0]->get_name())();
  }

 private:
  CLI::App& add(const std::string& name, const std::string& summary, std::function<int()> action) {
    actions_[name] = std::move(action);
    return *app_.add_subcommand(name, summary);
  }

  static CLI::Option* add_text(CLI::App& command, const std::string& flag, MaybeText& target,
                               const std::string& shape, const std::string& help) {
    return command
        .add_option_function<std::string>(
            flag, [&target](const std::string& text) { target = text; }, help)
        ->type_name(shape);
  }

  static void add_repeated(CLI::App& command, const std::string& flag, Words& target,
                           const std::string& help) {
    command.add_option(flag, target, help)->allow_extra_args(false)->type_name("KEY=VALUE");
  }

  static void add_results_file(CLI::App& command, std::string& target) {
    command.add_option("results", target, "A results file")->required()->type_name("FILE.h5");
  }

  static void add_job_options(CLI::App& command, RunOptions& options, int most_jobs) {
    command.add_option("job", options.jobs, "A job file")
        ->required()
        ->expected(1, most_jobs)
        ->type_name("JOB.toml");
    add_text(command, "-o,--output", options.output, "FILE.h5", "Default: results/JOB.h5");
    add_repeated(command, "--only", options.only,
                 "Only this value of a grid parameter, algorithm or source");
    command.add_option("--count", options.count, "Only the first N replicates")
        ->type_name("N")
        ->check(at_least(1));
  }

  static CLI::Validator at_least(int lowest) {
    return CLI::Range(lowest, INT32_MAX).description("");
  }

  void add_job_commands() {
    const std::string shard_help = "Only every Nth instance, starting from number I (from 0)";
    const std::string retry_help = "Run failed and timed-out rows again";
    const std::string stale_help = "Run stale rows again, and keep the old ones as retired";
    auto& run = add("run", "Run or resume jobs, alone or under mpirun or srun",
                    [this] { return run_command(problems_, run_); });
    add_job_options(run, run_, -1);
    add_text(run, "--shard", run_.shard, "I/N", shard_help);
    run.add_flag("--retry-failed", run_.retry_failed, retry_help);
    run.add_flag("--rerun-stale", run_.rerun_stale, stale_help);
    add_text(run, "--stop-after", run_.stop_after, "DURATION",
             "Save and stop after this long, as in 90s or 2h");

    auto& plan = add("plan", "Show what a job would run, and how much is done",
                     [this] { return plan_command(problems_, run_); });
    add_job_options(plan, run_, -1);
    add_text(plan, "--shard", run_.shard, "I/N", shard_help);

    auto& submit = add("submit", "Submit a job to Slurm", [this] {
      if (submit_.run.jobs.size() > 1)
        throw InputError("submit takes one job; sbatch's own arguments go after --");
      return submit_command(problems_, submit_);
    });
    add_job_options(submit, submit_.run, 1);
    submit.add_flag("--retry-failed", submit_.run.retry_failed, retry_help);
    submit.add_flag("--rerun-stale", submit_.run.rerun_stale, stale_help);
    submit.add_option("--ntasks", submit_.tasks, "Ranks (in an array, for each shard)")
        ->type_name("N")
        ->check(at_least(1));
    add_text(submit, "--time", submit_.time, "T",
             "Slurm's time limit, as in 90 (minutes), 1-12:00:00 or 2h");
    submit.add_option("--array", submit_.shards, "Run N shards as an array, and merge them")
        ->type_name("N")
        ->check(at_least(1));
    submit
        .add_option("--requeues", submit_.requeues,
                    "How often the job may requeue itself (default 10)")
        ->type_name("N")
        ->check(at_least(0));
    add_text(submit, "--launcher", submit_.launcher, "NAME", "Default: srun")
        ->check(CLI::IsMember({"srun", "mpirun"}));
    submit.add_flag("--dry-run", submit_.dry_run, "Print the script, and submit nothing");
    submit.footer("Arguments after -- go to sbatch, as in: -- --partition=long");
  }

  void add_result_commands() {
    add_results_file(add("status", "Show a job's progress, failures and time left",
                         [this] { return status_command(file_); }),
                     file_);

    auto& merge =
        add("merge", "Merge the shards of a job", [this] { return merge_command(file_, words_); });
    merge.add_option("-o,--output", file_, "The merged file; rows that it holds already are kept")
        ->required()
        ->type_name("ALL.h5");
    merge.add_option("parts", words_, "The shards")->required()->type_name("PART.h5");

    const std::string folder_help = "Where the job's files are now, if they are not found";
    auto& verify = add("verify", "Check every stored solution again",
                       [this] { return verify_command(problems_, stored_); });
    add_results_file(verify, stored_.file);
    add_text(verify, "--job-folder", stored_.job_folder, "FOLDER", folder_help);

    auto& replay = add("replay", "Do one run again in the foreground, fit for a debugger",
                       [this] { return replay_command(problems_, stored_); });
    auto& log =
        add("log", "Print what a run's command printed", [this] { return log_command(stored_); });
    for (CLI::App* command : {&replay, &log}) {
      add_results_file(*command, stored_.file);
      command->add_option("run", stored_.run, "Its key in the column 'run', or the first digits")
          ->required()
          ->type_name("RUN");
    }
    replay.add_flag("--no-time-limit", stored_.no_time_limit, "Lift the job's time limit");
    add_text(replay, "--job-folder", stored_.job_folder, "FOLDER", folder_help);
  }

  void add_report() {
    auto& report = add("report", "Make the tables and plots of a results file",
                       [this] { return report_command(report_); });
    add_results_file(report, report_.file);
    add_text(report, "--format", report_.format, "NAME", "Default: by the ending of -o, or text")
        ->check(CLI::IsMember({"text", "markdown", "latex", "csv", "html"}));
    add_text(report, "-o,--output", report_.output, "PATH", "Default: standard output");
    for (const auto& [key, shape, help] : std::vector<std::array<std::string, 3>>{
             {"by", "KEYS",
              "One table, with a row for each value of these grid parameters, as in n,m"},
             {"metric", "NAME",
              fmt::format("objective, bound, {}, or a column",
                          fmt::join(names_of(derived_metrics()), ", "))},
             {"statistic", "NAME", fmt::format("{}", fmt::join(names_of(statistics()), ", "))},
             {"across", "KEYS", "A group of columns for each value of these"},
             {"algorithms", "LABELS", "Only these, separated by commas"},
             {"repeats", "mean|best", "How the repeats on one instance are combined"},
             {"reference", "LABEL", "What a ratio divides by"},
             {"digits", "N", "Decimals to show"}}) {
      report
          .add_option_function<std::string>(
              "--" + key,
              [this, name = key](const std::string& text) { report_.table[name] = text; }, help)
          ->type_name(shape);
    }
    add_repeated(report, "--where", report_.where, "Only the instances with this value");
    add_text(report, "--plots", report_.plots, "FOLDER",
             "Also write the plots there, as SVG and PDF");
    report
        .add_flag("--plot-sources", report_.plot_sources,
                  "With them, their data and gnuplot scripts")
        ->needs("--plots");
    report.add_option("--scatter", report_.scatter, "The two algorithms of the scatter plot")
        ->expected(2)
        ->allow_extra_args(false)
        ->type_name("LABEL");

    auto& compare = add("compare", "Test one algorithm against another",
                        [this] { return compare_command(compare_); });
    add_results_file(compare, compare_.file);
    compare.add_option("a", compare_.first, "The algorithm whose wins are counted")
        ->required()
        ->type_name("LABEL");
    compare.add_option("b", compare_.second, "Its rival")->required()->type_name("LABEL");
    compare
        .add_option("--metric", compare_.metric,
                    "objective (the default), bound, time, or a column")
        ->type_name("NAME");
    compare.add_flag("--json", compare_.json, "Print JSON");

    auto& rows =
        add("export", "Print every row as CSV or JSON", [this] { return export_command(export_); });
    add_results_file(rows, export_.file);
    add_text(rows, "--format", export_.format, "NAME", "Default: by the ending of -o, or csv")
        ->check(CLI::IsMember({"csv", "json"}));
    add_text(rows, "-o,--output", export_.output, "PATH", "Default: standard output");
    rows.add_flag("--solutions", export_.solutions, "Add each row's solution");
  }

  void add_reader_options(CLI::App& solve) {
    for (const Problem& problem : problems_) {
      for (const Parameter& option : problem.forms.options) {
        const std::string flag = option_flag(option.name);
        if (CLI::Option* shared = solve.get_option_no_throw(flag)) {
          if (shared->get_group().starts_with("Options for")) shared->group("Options for tables");
          continue;
        }
        const auto keep = [this, name = option.name](const std::string& text) {
          solve_.reader[name] = text;
        };
        CLI::Option* added =
            option.kind == Parameter::Kind::flag
                ? solve.add_flag_callback(
                      flag, [keep] { keep("true"); }, option.summary)
                : solve.add_option_function<std::string>(flag, keep, option.summary)
                      ->type_name(option.choices.empty() ? "VALUE"
                                                         : CLI::detail::join(option.choices, "|"));
        added->group("Options for " + problem.name);
      }
    }
  }

  void add_instance_commands() {
    auto& solve = add("solve", "Solve one instance: a spreadsheet, JSON or a benchmark file",
                      [this] { return solve_command(problems_, solve_); });
    solve.add_option("problem", solve_.problem, "See 'fairgrid list'")
        ->required()
        ->type_name("PROBLEM");
    solve.add_option("file", solve_.file, "The instance, or - for standard input")
        ->required()
        ->type_name("FILE");
    add_text(solve, "--algorithm", solve_.algorithm, "NAME", "Default: auto");
    add_repeated(solve, "--set", solve_.settings, "A parameter of the algorithm");
    add_text(solve, "--time-limit", solve_.time_limit, "DURATION",
             "Default for auto: 10s. Ctrl-C also prints the best so far");
    solve.add_option("--seed", solve_.seed, "Default: 0")->type_name("N");
    solve.add_flag("--json", solve_.json, "Print JSON");
    add_text(solve, "-o,--output", solve_.output, "FILE",
             "Also write the schedule, as .csv or .json");
    add_reader_options(solve);

    auto& generate = add("generate", "Print a random instance", [this] {
      return generate_command(problems_, name_, words_, solve_.seed);
    });
    generate
        .add_option("problem", name_, "See 'fairgrid list'; or a job file with a [problem] table")
        ->required()
        ->type_name("PROBLEM");
    generate.add_option("parameters", words_, "Grid parameters, as in n=25 m=3")
        ->type_name("KEY=VALUE");
    generate
        .add_option("--seed", solve_.seed,
                    "Default: 0. With 0x and a row's seed, that row's instance")
        ->type_name("N");

    add_text(add("list", "List the problems, or one's parameters and algorithms",
                 [this] { return list_command(problems_, listed_); }),
             "problem", listed_, "PROBLEM", "The problem to describe");
  }

  const Problems& problems_;
  CLI::App app_{"Experiments on fair and balanced scheduling.", "fairgrid"};
  std::map<std::string, std::function<int()>> actions_;
  RunOptions run_;
  SubmitOptions submit_;
  ReportOptions report_;
  CompareOptions compare_;
  ExportOptions export_;
  SolveOptions solve_;
  std::string file_;
  std::string name_;
  Words words_;
  MaybeText listed_;
  StoredOptions stored_;
};

}  // namespace

void add_algorithm(std::vector<Problem>& problems, std::string_view problem, Algorithm algorithm) {
  std::vector<Algorithm>& algorithms = find_named(problems, problem, "problem").algorithms;
  if (std::ranges::count(algorithms, algorithm.name, &Algorithm::name) > 0) {
    throw InputError(fmt::format("{} has an algorithm '{}' already", problem, algorithm.name));
  }
  algorithms.push_back(std::move(algorithm));
}

int run_program(int argc, char** argv, const std::vector<Problem>& listed) {
  std::vector<Problem> problems;
  for (const Problem& problem : listed) {
    std::erase_if(problems, [&](const Problem& earlier) { return earlier.name == problem.name; });
    problems.push_back(problem);
  }
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size is then a failed write, with a message.
  return reporting_errors([&] {
    if (argc == 3 && argv[1] == std::string_view(sandbox_argument)) {
      return serve_as_sandbox(std::atoi(argv[2]), problems);
    }
    return CommandLine(problems).run(argc, argv);
  });
}

}  // namespace fairgrid
