#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/core/problem.hpp"
#include "io/job/table_spec.hpp"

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
};

/// A product of grid values to generate, or one file with the grid values measured on it.
struct InstanceBlock {
  std::vector<Axis> axes;
  std::int64_t count = 1;
  std::optional<InstanceFile> file;
};

/// A piece of what runs for an entry. A row is stale once one of its pieces has changed.
struct ProgramPart {
  enum class Kind {
    code,     ///< An executable or a script.
    named,    ///< Another file on the command line, which may turn out to be an output.
    pattern,  ///< The files under a pattern of `watch`.
    setting   ///< A key of the job file that is in no run's key.
  };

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

  [[nodiscard]] bool is_file() const { return kind == Kind::code || kind == Kind::named; }
};

/// One labelled column of the tables: an algorithm with its settings, or an outside command.
struct Entry {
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
};

/// A problem that the job file defines by commands.
struct OwnProblem {
  /// Either may be empty.
  std::vector<std::string> check;
  std::vector<std::string> generate;
  /// Further keys of the check's output to keep.
  std::vector<std::string> metrics;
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

  [[nodiscard]] std::vector<std::string> labels() const;
  [[nodiscard]] bool starts_processes() const;
  /// What every reader of its results should be told.
  [[nodiscard]] std::vector<std::string> caveats() const;
};

/// The form in which a job goes to other processes, the journal and the results file.
std::string job_to_json(const Job& job);

/// Throws InputError.
Job job_from_json(std::string_view text);

}  // namespace fairgrid
