#include "io/job/tune/goal.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "io/results/run_order.hpp"

namespace fairgrid {
namespace {

double seconds_to_reach(const Outcome& row, double objective, const RunOrder& order) {
  const auto first = std::ranges::find_if(
      row.trace, [&](const TracePoint& point) { return order.ties(point.objective, objective); });
  return first == row.trace.end() ? row.wall_seconds : first->seconds;
}

/// The primal integral needs the best objective of all, which changes as tuning goes on. This ranks
/// runs much alike without it. Having no solution yet counts as being off by 100%.
double mean_objective_over_time(const Outcome& row, double last, double horizon,
                                const RunOrder& order) {
  TracePoint before{0, last + order.cost(std::abs(last))};
  double area = 0;
  const std::vector<TracePoint> whole{{row.wall_seconds, last}};
  for (const TracePoint& point : row.trace.empty() ? whole : row.trace) {
    if (std::isnan(point.objective) || point.seconds > horizon) continue;
    area += before.objective * (point.seconds - before.seconds);
    before = point;
  }
  return (area + before.objective * (horizon - before.seconds)) / horizon;
}

}  // namespace

TuningGoal::TuningGoal(const Job& job, const Tuning& tuning) : job_(job), name_(tuning.goal) {
  using enum Figure;
  // On one instance, each of the metrics that come first is better just where the objective is.
  static const std::vector<std::pair<std::string, Figure>> known{{"objective", objective},
                                                                 {"gap", objective},
                                                                 {"bound-gap", objective},
                                                                 {"known-gap", objective},
                                                                 {"best", objective},
                                                                 {"bound", bound},
                                                                 {"proven", solved},
                                                                 {"solved", solved},
                                                                 {"time", cpu},
                                                                 {"cpu_seconds", cpu},
                                                                 {"wall_seconds", wall},
                                                                 {"par2", par},
                                                                 {"time-to-best", time_to_best},
                                                                 {"primal-integral", integral},
                                                                 {"peak_memory_bytes", memory}};
  std::vector<std::string> names = tuning.entry.metrics;
  for (const Metric& metric : job.metrics) {
    const auto is_anothers = [&](const Entry& entry) {
      return std::ranges::count(entry.metrics, metric.name) > 0;
    };
    if (std::ranges::none_of(job.entries, is_anothers)) names.push_back(metric.name);
    if (metric.is_text) std::erase(names, metric.name);
  }
  if (std::ranges::count(names, name_) > 0) {
    better_ = find_named(job.metrics, name_, "goal").better;
  } else {
    for (const auto& [name, figure] : known) {
      if (names.emplace_back(name) == name_) figure_ = figure;
    }
    if (figure_ == column) throw InputError(unknown_name("goal", name_, names));
    const bool is_of_objective = figure_ == objective || figure_ == integral || figure_ == bound;
    if (job.is_decision && (is_of_objective || figure_ == time_to_best))
      throw InputError(
          fmt::format("a decision problem has no objective, so '{}' is no goal", name_));
    const bool rises = (job.sense == Sense::maximise) != (figure_ == bound);
    if (figure_ == solved || (is_of_objective && rises)) better_ = Better::higher;
  }
  if (tuning.better != Better::unknown) better_ = tuning.better;
  if (better_ == Better::unknown)
    throw InputError(fmt::format(
        R"(say whether '{}' should fall or rise: better = "lower" or "higher")", name_));
  if (figure_ == integral && !job.limits.time_limit())
    throw InputError("the goal primal-integral needs a time limit");
  is_time_ = (figure_ == cpu || figure_ == wall || figure_ == par) && better_ == Better::lower;
}

bool TuningGoal::counts_cpu() const {
  return figure_ == Figure::cpu || (figure_ == Figure::par && job_.limits.cpu_seconds);
}

double TuningGoal::time_limit() const {
  const Limits& limits = job_.limits;
  return (counts_cpu() ? limits.time_limit() : limits.wall_limit()).value_or(INFINITY);
}

Limits TuningGoal::capped_at(double seconds) const {
  Limits limits = job_.limits;
  if (seconds < time_limit()) (counts_cpu() ? limits.cpu_seconds : limits.seconds) = seconds;
  return limits;
}

double TuningGoal::value_of(const Outcome& row) const {
  const RunOrder order(job_);
  const RunFigures run = order.within_limit(figures_of(row), row.trace);
  const bool is_settled = run.status == Status::ok && row.conclusion != Conclusion::none &&
                          row.conclusion != Conclusion::skipped;
  const bool has_figure = !std::isnan(figure_ == Figure::bound ? run.bound : run.objective);
  if (is_failure(run.status) || !(is_settled || has_figure)) return missing;
  const bool is_solved = is_settled || run.optimal;
  switch (figure_) {
    case Figure::objective:
      // That there is no solution is as good an answer as there is, and the same for all.
      return has_figure ? run.objective : 0;
    case Figure::bound:
      return has_figure ? run.bound : 0;
    case Figure::solved:
      return is_solved ? 1 : 0;
    case Figure::time_to_best:
      return seconds_to_reach(row, run.objective, order);
    case Figure::integral:
      return mean_objective_over_time(row, run.objective, *job_.limits.time_limit(), order);
    case Figure::memory:
      return row.peak_memory_bytes;
    case Figure::column: {
      const auto metric = std::ranges::find(row.metrics, name_, &Measurement::name);
      return metric == row.metrics.end() ? missing : metric->value;
    }
    default:
      if (run.status != Status::ok || (figure_ == Figure::par && !is_solved)) return missing;
      return counts_cpu() ? run.cpu_seconds : run.wall_seconds;
  }
}

}  // namespace fairgrid
