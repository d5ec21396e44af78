#pragma once

#include "io/results/outcome.hpp"

namespace fairgrid {

/// What a tuning improves: a figure of one run.
class TuningGoal {
 public:
  /// The job must outlive it. Throws InputError for a name that is no metric of the entry's, or one
  /// whose direction is not known.
  TuningGoal(const Job& job, const Tuning& tuning);

  /// NaN unless the run answered in time, and has the figure.
  [[nodiscard]] double value_of(const Outcome& row) const;
  /// Makes lower better.
  [[nodiscard]] double cost(double value) const {
    return better_ == Better::lower ? value : -value;
  }
  /// The goal is the run's own length, so a run can be cut short.
  [[nodiscard]] bool is_time() const { return is_time_; }
  [[nodiscard]] Limits capped_at(double seconds) const;
  /// The limit that a cap would replace; infinite if there is none.
  [[nodiscard]] double time_limit() const;

 private:
  enum class Figure {
    objective,
    bound,
    solved,
    cpu,
    wall,
    par,
    time_to_best,
    integral,
    memory,
    column
  };

  [[nodiscard]] bool counts_cpu() const;

  const Job& job_;
  std::string name_;
  Figure figure_ = Figure::column;
  Better better_ = Better::lower;
  bool is_time_ = false;
};

}  // namespace fairgrid
