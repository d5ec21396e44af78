// Each command takes its arguments as typed, and returns the program's exit status.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/instances/typed_options.hpp"
#include "io/text/escape.hpp"

namespace fairgrid {

namespace exit_status {
inline constexpr int done = 0;
inline constexpr int some_failed = 1;
inline constexpr int bad_input = 2;
inline constexpr int internal_error = 70;
inline constexpr int not_written = 74;
inline constexpr int stopped = 75;
}  // namespace exit_status

using Problems = std::vector<Problem>;
using Words = std::vector<std::string>;
using MaybeText = std::optional<std::string>;

/// Prints whatever the command throws, and gives the matching status.
int reporting_errors(const std::function<int()>& command);

/// A line for the user on standard error.
void remark(std::string_view text);

/// Writes to the file, or else to standard output.
void emit(const MaybeText& path, std::string_view text);

struct RunOptions {
  Words jobs;
  MaybeText output;
  Words only;
  std::optional<int> count;
  MaybeText shard;
  bool retry_failed = false;
  bool rerun_stale = false;
  bool recheck = false;
  MaybeText stop_after;
  bool check = false;
};
int run_command(const Problems& problems, const RunOptions& options);
/// `run --check`.
int check_command(const Problems& problems, const RunOptions& options);
int plan_command(const Problems& problems, const RunOptions& options);
int status_command(const std::string& file);

struct TunedOptions {
  std::string file;
  MaybeText label;
  bool json = false;
};
int tuned_command(const TunedOptions& options);

struct SubmitOptions {
  RunOptions run;
  std::optional<int> tasks;
  MaybeText time;
  std::optional<int> shards;
  std::optional<int> requeues;
  MaybeText launcher;
  MaybeText mpi;
  bool dry_run = false;
  Words sbatch_arguments;
};
int submit_command(const Problems& problems, const SubmitOptions& options);

int merge_command(const std::string& output, const Words& parts);

/// For the commands that work from stored rows.
struct StoredOptions {
  std::string file;
  std::string run;
  MaybeText job_folder;
  bool no_time_limit = false;
};
int verify_command(const Problems& problems, const StoredOptions& options);
int replay_command(const Problems& problems, const StoredOptions& options);
int log_command(const StoredOptions& options);

struct CertifyOptions {
  std::string file;
  std::string folder;
  MaybeText time_limit;
  MaybeText job_folder;
};
int certify_command(const Problems& problems, const CertifyOptions& options);

struct ReportOptions {
  Words files;
  MaybeText format;
  MaybeText output;
  /// Keys of a [[tables]] block, which then replaces the job's own.
  std::map<std::string, std::string> table;
  Words where;
  Words titles;
  MaybeText at;
  bool virtual_best = false;
  MaybeText plots;
  bool plot_sources = false;
  Words scatter;
};
int report_command(const ReportOptions& options);

struct CompareOptions {
  std::string file;
  /// Two labels; or a second results file, and perhaps a label.
  std::string first;
  MaybeText second;
  MaybeText metric;
  std::string better;
  MaybeText at;
  Words where;
  bool per_instance = false;
  bool fail_if_worse = false;
  MaybeText threshold;
  bool json = false;
};
int compare_command(const CompareOptions& options);

struct PackOptions {
  Words files;
  std::string output;
  MaybeText job_folder;
  std::string largest_file = "100MB";
};

int pack_command(const PackOptions& options);

struct ExportOptions {
  std::string file;
  MaybeText format;
  MaybeText output;
  bool solutions = false;
};
int export_command(const ExportOptions& options);

struct SolveArguments {
  std::string problem;
  Words files;
  MaybeText algorithm;
  Words settings;
  MaybeText time_limit;
  std::string seed = "0";
  bool json = false;
  MaybeText output;
  MaybeText certificate;
  MaybeText only;
  std::map<std::string, std::string> reader;
};
int solve_command(const Problems& problems, const SolveArguments& options);

int generate_command(const Problems& problems, const std::string& problem, const Words& settings,
                     const std::string& seed);
int list_command(const Problems& problems, const MaybeText& problem);

/// Reads "KEY=VALUE" words as these parameters.
Settings parse_settings(
    const std::vector<Parameter>& parameters,
    const Words& words);  /// The value as text, with a word for the largest budget.
std::string shown_value(const Value& value);

}  // namespace fairgrid
