// The one order of runs. Whatever says that a run is better than another asks it:
//
//   failed or disproved < no answer in time < worse objective < unproven < proven, slower < proven
#pragma once

#include <array>
#include <span>

#include "io/results/outcome.hpp"

namespace fairgrid {

/// What the order looks at in a row.
struct RunFigures {
  Status status = Status::ok;
  double objective = missing;
  double bound = missing;
  /// With no objective, it has settled the instance by a verdict: yes, no or infeasible.
  bool optimal = false;
  double wall_seconds = 0;
  double cpu_seconds = 0;
  /// Its bound or its verdict rules out another row's solution, or what is expected.
  bool is_disproved = false;
};

inline bool is_conclusive(Conclusion conclusion) {
  return conclusion != Conclusion::none && conclusion != Conclusion::skipped;
}

RunFigures figures_of(const Outcome& row);

/// The last point by then; one with no figures if there is none.
TracePoint point_at(std::span<const TracePoint> points, double seconds);

/// One run, or an algorithm's repeats on one instance.
struct Standing {
  int runs = 0;
  /// How many of them. The unanswered are those that did not fail either.
  int failed = 0;
  int unanswered = 0;
  int proven = 0;
  int timeouts = 0;
  /// Those that answered by a verdict, and so have no objective.
  int settled = 0;
  /// Summed over the answered runs, and over those that ended by themselves.
  double objectives = 0;
  double seconds = 0;
  bool is_whole = true;

  static Standing of(const RunFigures& run);
  void add(const RunFigures& run);

  [[nodiscard]] double share(int count) const { return 1.0 * count / runs; }
  [[nodiscard]] int answered() const { return runs - failed - unanswered; }
  /// The mean of the answered runs; NaN if none has one.
  [[nodiscard]] double objective() const {
    return answered() > settled ? objectives / (answered() - settled) : missing;
  }
};

/// How far the order is followed. A figure about objectives stops at the first.
enum class Depth { objective, proof, time };
inline constexpr std::array all_depths{Depth::objective, Depth::proof, Depth::time};

/// What separates two standings.
struct Lead {
  /// 1 if the first is better, -1 if the second, and 0 if nothing does.
  int sign = 0;
  Depth depth = Depth::time;

  [[nodiscard]] int at(Depth furthest) const { return depth <= furthest ? sign : 0; }
};

class RunOrder {
 public:
  explicit RunOrder(const Job& job)
      : sign_(job.sense == Sense::minimise ? 1 : -1),
        tolerance_(job.tolerance),
        limits_(job.limits) {}

  /// Makes lower better.
  [[nodiscard]] double cost(double objective) const { return sign_ * objective; }
  /// Within the job's tolerance; and fractions within what solvers lose in printing them.
  [[nodiscard]] bool ties(double one, double other) const;
  /// Whether they would tie if they were fractions.
  [[nodiscard]] bool are_near(double one, double other) const;
  /// Whether the first objective is better, and no tie. NaN never is.
  [[nodiscard]] bool beats(double one, double other) const {
    return cost(one) < cost(other) && !ties(one, other);
  }

  [[nodiscard]] Lead compare(const Standing& one, const Standing& other) const;

  /// The run as it stood after so long, in the time that the job's limit counts. An answer within
  /// the allowance counts, but a proof or a verdict does not.
  [[nodiscard]] RunFigures as_of(RunFigures run, std::span<const TracePoint> trace, double seconds,
                                 double allowance) const;
  [[nodiscard]] RunFigures within_limit(const RunFigures& run,
                                        std::span<const TracePoint> trace) const;

 private:
  double sign_;
  double tolerance_;
  Limits limits_;
};

}  // namespace fairgrid
