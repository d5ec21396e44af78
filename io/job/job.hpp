#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/core/problem.hpp"
#include "io/job/table_spec.hpp"
#include "io/job/tune/dimension.hpp"
#include "io/job/tune/tuning_state.hpp"

namespace fairgrid {

struct Axis {
  std::string name;
  std::vector<Value> values;
};

/// The size of the axes' product; at most 2^40, however large it is.
std::int64_t combinations(const std::vector<Axis>& axes);

/// One point of the product, the last axis changing fastest.
Settings combination(const std::vector<Axis>& axes, std::int64_t index);

struct InstanceFile {
  /// The path as the job file would write it.
  std::string source;
  Settings options;
  /// A hash of the instance as read, so neither the file's name nor its encoding matters.
  std::uint64_t content = 0;
  /// The files that belong to it, by their paths from its folder.
  std::vector<std::string> companions;
};

/// A product of grid values to generate, or one file with the grid values measured on it.
struct InstanceBlock {
  std::vector<Axis> axes;
  std::int64_t count = 1;
  std::optional<InstanceFile> file;
  /// Its tags, families and attributes. They are columns, and in no instance's key.
  Settings tags;
};

/// A piece of what runs for an entry. A row is stale once one of its pieces has changed.
struct ProgramPart {
  enum class Kind {
    code,     ///< An executable or a script.
    named,    ///< Another file on the command line, which may turn out to be an output.
    pattern,  ///< The files under a pattern of `watch`.
    setting   ///< A key of the job file that is in no run's key.
  };

  /// What has to be done again when it changes.
  enum class Role { running, reading, checking };

  Kind kind = Kind::code;
  std::string name;
  /// A file's path from the job's folder.
  std::string path;
  /// A hash of the contents, or the setting as text.
  std::string value;
  /// Tells without reading whether a file is still as it was hashed.
  std::uint64_t stamp = 0;
  /// It belongs to the job's own generator, and has no bearing on instances from files.
  bool generates = false;
  Role role = Role::running;

  [[nodiscard]] bool is_file() const { return kind == Kind::code || kind == Kind::named; }
};

/// A regular expression of `parse`, and what it finds.
struct LinePattern {
  std::string name;
  std::string text;
};

/// How a command's answer is found, if it prints none of ours.
struct OutputRules {
  std::vector<LinePattern> patterns;
  std::vector<std::string> parser;
  /// A path, `stdout_solution`, or empty.
  std::string solution;
  bool keeps_full_log = false;

  [[nodiscard]] bool has_pattern(std::string_view name) const;
};

inline constexpr std::string_view stdout_solution = "stdout";

/// One labelled column of the tables: an algorithm with its settings, or an outside command.
struct Entry {
  /// `not_yet` only holds the place of a tuning's winner, and never runs.
  enum class Tuned { no, not_yet, yes };

  std::string label;
  std::string algorithm;
  std::vector<std::string> command;
  Settings settings;
  int revision = 1;
  int repeats = 1;
  std::vector<std::string> metrics;
  std::map<std::string, std::string> environment;
  std::vector<int> exit_codes{0};
  /// Empty for a built-in algorithm, whose revision says all.
  std::vector<ProgramPart> program;
  /// A user's program has put its own code under a built-in's name, so the rows are not the same.
  bool is_replacement = false;
  /// Each of its parameters as the user knows it. They are columns, and in no key.
  Settings parameters;
  /// If there are any, each repeat has one.
  std::vector<std::int64_t> seeds;
  OutputRules output;
  /// The command that prints the solver's version.
  std::vector<std::string> version;
  /// If set, the runs' keys have these in place of `metrics`, which can so change without a new
  /// run.
  std::optional<std::vector<std::string>> keyed_metrics;

  Tuned tuned = Tuned::no;

  /// It runs outside the sandbox's own process, so it has a log and its memory is measured.
  [[nodiscard]] bool has_own_process() const { return !command.empty(); }
  /// Whether the command or its environment has this text.
  [[nodiscard]] bool mentions(std::string_view text) const;
};

struct Limits {
  std::optional<double> seconds;
  std::optional<std::int64_t> bytes;
  int cores = 1;
  /// As the job gives it.
  std::optional<double> allowance;
  std::optional<double> cpu_seconds;

  /// The limit by which runs are judged: that of CPU time, if there is one.
  [[nodiscard]] std::optional<double> time_limit() const {
    return cpu_seconds ? cpu_seconds : seconds;
  }
  /// Of a run's two times, the one that `time_limit` holds for.
  [[nodiscard]] double counted(double wall, double cpu) const { return cpu_seconds ? cpu : wall; }
  /// With a limit of CPU time alone, it is there to end a run that sleeps.
  [[nodiscard]] std::optional<double> wall_limit() const;

  /// How long after the time limit an answer still counts.
  [[nodiscard]] double allowance_seconds() const;
  /// How long after the time limit a run is killed.
  [[nodiscard]] double grace_seconds() const;

  auto operator<=>(const Limits&) const = default;
};

struct GridColumn {
  enum class Kind { integer, real, text };
  std::string name;
  Kind kind = Kind::text;
  bool is_tag = false;
};

/// Adds the column, or widens its kind to hold the value. An integer column keeps -1 for a missing
/// value, so negative numbers go into a real one.
GridColumn& include_value(std::vector<GridColumn>& columns, const std::string& name,
                          const Value& value);

/// A problem that the job file defines by commands.
struct OwnProblem {
  /// Either may be empty.
  std::vector<std::string> check;
  std::vector<std::string> generate;
  /// Further keys of the check's output to keep.
  std::vector<std::string> metrics;
};

/// An entry whose parameters are tuned before it runs.
struct Tuning {
  /// With the tuned parameters left open.
  Entry entry;
  std::vector<Dimension> dimensions;
  std::vector<std::string> forbidden;
  std::vector<Settings> starts;
  /// Empty if there are none.
  Settings defaults;
  /// The training instances, which are not among the job's own.
  std::vector<InstanceBlock> blocks;
  std::string goal;
  /// As the job gives it.
  Better better = Better::unknown;
  std::int64_t budget_runs = 0;
  std::optional<double> budget_seconds;
  std::uint64_t seed = 0;
  TuningState state;

  /// An estimate, if the budget is a time.
  [[nodiscard]] std::int64_t runs_left() const;
};

/// What the literature knows of one instance.
struct KnownValue {
  std::uint64_t instance = 0;
  std::optional<double> objective;
  std::optional<double> bound;
  /// How far each may be off, as it was written with few decimals.
  double objective_rounding = 0;
  double bound_rounding = 0;
};

/// The column by which a job's own generator is found out if it does not repeat itself.
inline constexpr const char* checksum_metric = "instance_checksum";

/// The column that names the patterns of `parse` that a run's output did not match.
inline constexpr const char* unmatched_metric = "unmatched";
/// The tag that holds an instance's known verdict.
inline constexpr const char* expected_tag = "expected";

/// A job file with every default, pattern and revision filled in. Its keys and columns follow
/// from it alone, so a stored job means the same to every later version of the program.
struct Job {
  std::string name;
  std::string text;
  /// Absolute. Files are found, and commands run, from here.
  std::string directory;

  std::string problem;
  std::optional<OwnProblem> own;
  Sense sense = Sense::minimise;
  /// The answer is yes or no, and there is no objective.
  bool is_decision = false;
  int generator_revision = 1;
  /// Relative. Within it a bound meets an objective, and objectives tie.
  double tolerance = 0;
  double check_seconds = 60;
  double generate_seconds = 600;
  std::vector<GridColumn> grid;
  std::vector<Metric> metrics;

  std::uint64_t seed = 0;
  std::vector<InstanceBlock> blocks;
  std::vector<Entry> entries;
  Limits limits;
  std::vector<TableSpec> tables;
  std::vector<KnownValue> best_known;
  std::vector<Tuning> tunings;

  [[nodiscard]] std::vector<std::string> labels() const;
  [[nodiscard]] bool starts_processes() const;
  /// Those of all its entries.
  [[nodiscard]] std::vector<GridColumn> parameter_columns() const;
  /// "min", "max" or "decide".
  [[nodiscard]] std::string sense_name() const;
  [[nodiscard]] bool has_check() const { return !own || !own->check.empty(); }
  /// What every reader of its results should be told.
  [[nodiscard]] std::vector<std::string> caveats() const;
};

/// The form in which a job goes to other processes, the journal and the results file.
std::string job_to_json(const Job& job);

/// Throws InputError.
Job job_from_json(std::string_view text);

}  // namespace fairgrid
