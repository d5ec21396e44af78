// What counts of a row: no disproved bound, and nothing that came late.
#include <algorithm>

#include "engine/analysis/dataset.hpp"

namespace fairgrid {

void Dataset::strike_disproved_bounds() {
  is_disproved_.resize(statuses_.size());
  const std::vector<double>& found = columns_[objectives];
  for (std::size_t instance = 0; instance < instances(); ++instance) {
    const auto [first, end] = runs(instance);
    std::size_t best = first;
    for (std::size_t run = first; run < end; ++run) {
      if (std::isnan(found[best]) || order_.cost(found[run]) < order_.cost(found[best])) best = run;
    }
    for (std::size_t run = first; run < end; ++run) {
      for (const TracePoint& point : trace(run)) {
        if (order_.beats(found[best], point.bound))
          points_[&point - points_.data()].bound = missing;
      }
      if (!order_.beats(found[best], columns_[bounds][run])) continue;
      disproofs_.push_back({run, std::exchange(columns_[bounds][run], missing), best, found[best]});
      columns_[proofs][run] = 0;
      is_disproved_[run] = true;
    }
  }
}

void Dataset::drop_metrics(std::size_t run) {
  for (const auto& [name, number] : column_numbers_) {
    if (number >= fixed_columns && name != checksum_metric) columns_[number][run] = missing;
  }
}

void Dataset::cut(std::size_t run, const RunFigures& figures, double seconds) {
  statuses_[run] = figures.status;
  columns_[objectives][run] = figures.objective;
  columns_[bounds][run] = figures.bound;
  columns_[proofs][run] = figures.optimal ? 1 : 0;
  while (!trace(run).empty() && trace(run).back().seconds > seconds) --traces_[run].end;
}

void Dataset::drop_late_answers() {
  // What an algorithm in our process told its trace was never checked, unless it answered too.
  for (std::size_t run = 0; run < traces_.size(); ++run) {
    if (std::isnan(columns_[objectives][run]) && !job_.entries[entry_of(run)].has_own_process()) {
      for (const TracePoint& point : trace(run))
        points_[&point - points_.data()].objective = missing;
    }
  }
  if (!job_.limits.seconds) return;
  const double limit = *job_.limits.seconds;
  for (std::size_t run = 0; run < statuses_.size(); ++run) {
    if (!(columns_[wall_seconds][run] > limit)) continue;
    const RunFigures stored = figures(run);
    const RunFigures in_time = order_.within_limit(stored, trace(run));
    cut(run, in_time, limit + job_.limits.allowance_seconds());
    if (if_present(in_time.objective) == if_present(stored.objective)) continue;
    ++late_runs_[entry_of(run)];
    drop_metrics(run);
  }
}

Dataset Dataset::as_of(double seconds) const {
  Dataset earlier = *this;
  if (job_.limits.seconds && seconds >= *job_.limits.seconds) return earlier;
  earlier.moment_ = earlier.job_.limits.seconds = seconds;
  for (std::size_t run = 0; run < statuses_.size(); ++run) {
    if (!(columns_[wall_seconds][run] > seconds)) continue;
    RunFigures then = order_.as_of(figures(run), trace(run), seconds, 0);
    // A run that failed later had not failed yet, which shows only if it had an answer by then.
    if (!std::isnan(then.objective)) then.status = Status::timeout;
    earlier.cut(run, then, seconds);
    earlier.drop_metrics(run);
    earlier.columns_[cpu_seconds][run] *= seconds / then.wall_seconds;
    earlier.columns_[wall_seconds][run] = seconds;
  }
  return earlier;
}

}  // namespace fairgrid
