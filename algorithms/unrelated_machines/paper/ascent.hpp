// Section 3 of Kang and Park. With the load constraints relaxed by multipliers that add up to 1,
// each job takes the machine on which multiplier times time is least, and the sum is a bound.
#pragma once

#include <vector>

#include "algorithms/unrelated_machines/incumbent.hpp"
#include "algorithms/unrelated_machines/paper/candidate.hpp"

namespace fairgrid::unrelated_machines {

/// Multipliers, and the relaxed problem's value under them.
struct DualPoint {
  std::vector<double> multipliers;
  double value = 0;
};

/// The subgradient algorithm. Each relaxed solution is a schedule, and is offered to the incumbent.
class Ascent {
 public:
  struct Cheapest {
    int machine;
    double cost;
  };

  /// The step factor halves after `patience` steps without gain.
  Ascent(const Instance& instance, Incumbent& incumbent, std::int64_t patience, Stop stop);

  [[nodiscard]] DualPoint even_start() const;

  /// Replaces the point by the best that these steps reach from it. Takes at least one, and ends
  /// early when the bound meets the incumbent.
  void climb(const Candidate& candidate, DualPoint& best, std::int64_t steps);

  /// The job's part of the relaxed solution. Ties go to the first machine.
  [[nodiscard]] Cheapest cheapest(const Candidate& candidate, int job,
                                  const std::vector<double>& multipliers) const;
  /// The lower bound on the makespan that a relaxed value proves.
  [[nodiscard]] Time bound_from(double value) const;
  [[nodiscard]] std::int64_t steps_taken() const { return steps_taken_; }

 private:
  double solve_relaxed(const Candidate& candidate);
  void step(double length_times_norm);

  const Instance& instance_;
  Incumbent& incumbent_;
  std::int64_t patience_;
  Stop stop_;
  double rounding_error_;
  std::int64_t steps_taken_ = 0;
  std::vector<double> multipliers_;
  Solution machine_of_;
  std::vector<Time> loads_;
  std::vector<double> scratch_;
};

/// The parameters that `subgradient` and `lagrangian-search` share, and their metrics.
std::vector<Parameter> ascent_parameters();
std::vector<Metric> ascent_metrics();

}  // namespace fairgrid::unrelated_machines
