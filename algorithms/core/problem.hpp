// The descriptors through which the engine knows a problem and its algorithms.
#pragma once

#include <any>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "algorithms/core/budget.hpp"
#include "algorithms/core/errors.hpp"
#include "algorithms/core/forms.hpp"
#include "algorithms/core/parameter.hpp"
#include "algorithms/core/random.hpp"

namespace fairgrid {

enum class Sense { minimise, maximise };

/// Objectives are stored as float64, so an instance whose objective could pass this is refused.
inline constexpr std::int64_t largest_exact_integer = std::int64_t{1} << 53;

enum class Better { unknown, lower, higher };

/// Declares an extra result column.
struct Metric {
  std::string name;
  std::string summary;
  Better better = Better::unknown;
  /// For headings. Figures in "s" are shown as times.
  std::string unit;
  bool is_text = false;
};

struct Measurement {
  std::string name;
  double value = 0;
  bool operator==(const Measurement&) const = default;
};

struct TextMeasurement {
  std::string name;
  std::string text;
  bool operator==(const TextMeasurement&) const = default;
};

/// What an answer says in place of an objective. The values are stored in journals.
enum class Conclusion : std::uint8_t { none, yes, no, infeasible, skipped };

/// What an algorithm returns. A proof of optimality is a bound that meets the objective.
struct Answer {
  std::optional<Solution> solution;
  std::optional<double> bound;
  std::vector<Measurement> metrics;
  std::vector<TextMeasurement> text_metrics;
  Conclusion conclusion = Conclusion::none;
  /// Counts only for a problem with no check, since a check computes the objective.
  std::optional<double> objective;
};

/// What an algorithm is given beside the instance.
struct Run {
  Settings settings;
  Random random;
  Stop stop;
  /// Set by the engine, which keeps the run's trace.
  std::function<void(std::optional<double>, std::optional<double>)> trace;

  /// Tells the trace of the best objective or bound so far. It is cheap, and changes no result.
  void report(std::optional<double> objective, std::optional<double> bound = {}) const {
    if (trace) trace(objective, bound);
  }
};

/// What a problem's check finds out about a feasible solution.
struct Evaluation {
  double objective = 0;
  /// The relative distance within which a bound meets the objective; 0 for integers.
  double tolerance = 0;
  /// Set only by a check that can decide optimality on its own.
  std::optional<bool> optimal;
  std::vector<Measurement> metrics;
};

struct Algorithm {
  std::string name;
  std::string summary;
  /// Raise it whenever the output changes, so that old and new rows never mix.
  int revision = 1;
  std::vector<Parameter> parameters;
  std::vector<Metric> metrics;
  InstanceFunction<Answer, Run&> solve;
  /// It solves the problem for those who name no algorithm, and its schedules may be evened out.
  bool is_recommended = false;
};

/// The revision of an algorithm that calls others. It rises with each of theirs.
constexpr int revision_with(int own, std::initializer_list<int> called) {
  for (const int revision : called) own += revision - 1;
  return own;
}

/// All that the engine knows of a problem.
struct Problem {
  std::string name;
  std::string summary;
  Sense sense = Sense::minimise;

  std::vector<Parameter> grid;
  /// Raise it whenever the generator's output changes.
  int generator_revision = 1;
  /// Optional. Throws InputError for grid values that are each in range but do not go together.
  std::function<void(const Settings&)> validate_cell;
  /// Optional, for a problem whose instances all come from files.
  std::function<std::any(const Settings&, Random&)> generate;
  /// Optional. The grid parameters that can be read off an instance, for one that came from a file.
  InstanceFunction<Settings> measure;

  /// Throws InvalidAnswer for an infeasible solution. It trusts nothing that an algorithm says.
  InstanceFunction<Evaluation, SolutionView> check;
  /// The columns that the check adds to every row.
  std::vector<Metric> metrics;
  /// Optional. A cheap bound that goes on every row, outside the timings.
  InstanceFunction<double> bound;

  std::vector<Algorithm> algorithms;
  Forms forms;

  /// Optional, for `solve`. A solution that is no worse, with the other machines evened out.
  InstanceFunction<Solution, SolutionView, Stop> even_out;
  /// Optional. A certificate's proof, as JSON, that the solution is optimal; nothing if none is
  /// found by the stop. Throws InputError for an instance that can have none.
  InstanceFunction<std::optional<std::string>, SolutionView, Stop> certify;

  /// Optional, in place of a check. Takes the objective that an answer states at its word.
  std::function<Evaluation(double)> trust;
  /// The check takes too long to be asked about every solution of a trace.
  bool has_costly_check = false;
  /// Optional, for a generator that may fail to repeat itself: a figure that tells instances apart.
  InstanceFunction<Measurement> checksum;

  /// Optional, in place of `sense`, where that depends on the grid's values or those of `measure`.
  std::function<Sense(const Settings&)> sense_in;
  /// Optional, for an instance with no solution. A few of its rules, by number, that already
  /// cannot be kept together. A stop leaves more of them.
  InstanceFunction<std::vector<int>, Stop> find_conflict;
};

}  // namespace fairgrid
