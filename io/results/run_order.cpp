#include "io/results/run_order.hpp"

#include <algorithm>

namespace fairgrid {
namespace {

/// Solvers print ten digits or so.
constexpr double printing_error = 1e-9;

bool has_no_fraction(double number) { return number == std::floor(number); }

/// 1 if the first is lower.
int lower_wins(double one, double other) { return one < other ? 1 : one > other ? -1 : 0; }

}  // namespace

RunFigures figures_of(const Outcome& row) {
  return {row.status,       row.objective,  row.bound, row.optimal || is_conclusive(row.conclusion),
          row.wall_seconds, row.cpu_seconds};
}

TracePoint point_at(std::span<const TracePoint> points, double seconds) {
  const auto later = std::ranges::upper_bound(points, seconds, {}, &TracePoint::seconds);
  return later == points.begin() ? TracePoint{} : *std::prev(later);
}

Standing Standing::of(const RunFigures& run) {
  Standing standing;
  standing.add(run);
  return standing;
}

void Standing::add(const RunFigures& run) {
  ++runs;
  timeouts += run.status == Status::timeout ? 1 : 0;
  const bool has_failed = is_failure(run.status) || run.is_disproved;
  if (has_failed || (std::isnan(run.objective) && !run.optimal)) {
    ++(has_failed ? failed : unanswered);
    return;
  }
  if (std::isnan(run.objective)) {
    ++settled;
  } else {
    objectives += run.objective;
    is_whole = is_whole && has_no_fraction(run.objective);
  }
  proven += run.optimal ? 1 : 0;
  seconds += run.status == Status::ok ? run.cpu_seconds : 0;
}

bool RunOrder::are_near(double one, double other) const {
  return std::abs(one - other) <=
         std::max(tolerance_, printing_error) * std::max(std::abs(one), std::abs(other));
}

bool RunOrder::ties(double one, double other) const {
  if (one == other) return true;
  return are_near(one, other) &&
         (tolerance_ > 0 || !has_no_fraction(one) || !has_no_fraction(other));
}

Lead RunOrder::compare(const Standing& one, const Standing& other) const {
  const auto fewer = [&](int Standing::*count) {
    return lower_wins(1.0 * (one.*count) * other.runs, 1.0 * (other.*count) * one.runs);
  };
  if (const int sign = fewer(&Standing::failed); sign != 0) return {sign, Depth::objective};
  if (const int sign = fewer(&Standing::unanswered); sign != 0) return {sign, Depth::objective};
  const double first = one.objective();
  const double second = other.objective();
  if (one.answered() == 0) return {};
  if (std::isnan(first) != std::isnan(second))
    return {std::isnan(first) ? -1 : 1, Depth::objective};
  const bool is_exact = tolerance_ == 0 && one.is_whole && other.is_whole;
  if (!std::isnan(first) && (is_exact ? first != second : !are_near(first, second)))
    return {lower_wins(cost(first), cost(second)), Depth::objective};
  if (const int sign = fewer(&Standing::proven); sign != 0) return {-sign, Depth::proof};
  if (const int sign = fewer(&Standing::timeouts); sign != 0) return {sign, Depth::time};
  return {lower_wins(one.seconds / one.runs, other.seconds / other.runs), Depth::time};
}

RunFigures RunOrder::as_of(RunFigures run, std::span<const TracePoint> trace, double seconds,
                           double allowance) const {
  const double taken = limits_.counted(run.wall_seconds, run.cpu_seconds);
  if (!(taken > seconds)) return run;
  const TracePoint in_time = point_at(trace, seconds);
  run.optimal = run.optimal && ties(in_time.objective, in_time.bound) &&
                ties(in_time.objective, run.objective);
  if (taken > seconds + allowance) {
    // A row counts its last answer, so an earlier and better one must not gain by the cut.
    const TracePoint allowed = point_at(trace, seconds + allowance);
    if (!(cost(allowed.objective) < cost(run.objective))) run.objective = allowed.objective;
    if (!(cost(allowed.bound) > cost(run.bound))) run.bound = allowed.bound;
  }
  if (!is_failure(run.status)) run.status = Status::timeout;
  return run;
}

RunFigures RunOrder::within_limit(const RunFigures& run, std::span<const TracePoint> trace) const {
  if (!limits_.time_limit() || is_failure(run.status)) return run;
  double limit = *limits_.time_limit();
  // Under both limits, that of the wall clock may have come first.
  if (limits_.cpu_seconds && limits_.seconds && run.wall_seconds > *limits_.seconds)
    limit = std::min(limit, run.cpu_seconds * *limits_.seconds / run.wall_seconds);
  return as_of(run, trace, limit, limits_.allowance_seconds());
}

}  // namespace fairgrid
