#include "engine/sandbox/trace.hpp"

#include <algorithm>

namespace fairgrid {
namespace {

/// A finite figure beats a missing one.
bool is_lower(double figure, double other) { return std::isfinite(figure) && !(figure >= other); }

/// A search may add up in another order than the check does.
double snapped(double figure, double exact) {
  const bool whole = figure == std::floor(figure) && exact == std::floor(exact);
  return !whole && std::abs(figure - exact) <= 1e-9 * std::abs(exact) ? exact : figure;
}

}  // namespace

bool is_last_in_time(const Limits& limits, double seconds, double next_seconds) {
  const auto lies_between = [&](double moment) {
    return seconds <= moment && moment < next_seconds;
  };
  const std::optional<double> limit = limits.time_limit();
  return limit && (lies_between(*limit) || lies_between(*limit + limits.allowance_seconds()));
}

void LiveTrace::start(const Job& job, double known_bound) {
  sign_ = job.sense == Sense::minimise ? 1 : -1;
  limits_ = job.limits;
  best_ = {.bound = known_bound};
  count_ = 0;
}

bool LiveTrace::is_improved_by(const TracePoint& point) const {
  return is_lower(sign_ * point.objective, sign_ * best_.objective) ||
         is_lower(-sign_ * point.bound, -sign_ * best_.bound);
}

void LiveTrace::add(TracePoint point) {
  if (!is_improved_by(point)) return;
  best_.seconds = std::max(best_.seconds, point.seconds);
  if (is_lower(sign_ * point.objective, sign_ * best_.objective)) best_.objective = point.objective;
  if (is_lower(-sign_ * point.bound, -sign_ * best_.bound)) best_.bound = point.bound;
  points_[count_++] = best_;
  if (count_ <= most_points) return;
  const std::size_t dropped = most_dispensable<TracePoint>(points_, [&](std::size_t index) {
    if (is_last_in_time(limits_, points_[index].seconds, points_[index + 1].seconds)) return true;
    const double objective = points_[index].objective;
    const double before = points_[index - 1].objective;
    return !std::isnan(objective) &&
           (std::isnan(before) || (objective == best_.objective && before != objective));
  });
  std::shift_left(points_.begin() + dropped, points_.end(), 1);
  --count_;
}

std::vector<TracePoint> trace_for(const Outcome& row, const Job& job,
                                  std::vector<TracePoint> points, bool are_checked) {
  if (points.empty() || (row.status == Status::invalid && !are_checked)) return {};
  const double sign = job.sense == Sense::minimise ? 1 : -1;
  double best = sign * row.objective;
  for (const TracePoint& point : points) {
    if (are_checked) best = std::fmin(best, sign * point.objective);
  }
  std::ranges::stable_sort(points, {}, &TracePoint::seconds);
  const double end = job.limits.counted(row.wall_seconds, row.cpu_seconds);
  LiveTrace trace;
  trace.start(job, missing);
  for (TracePoint point : points) {
    point = {std::min(point.seconds, end), snapped(point.objective, row.objective),
             snapped(point.bound, row.objective)};
    if (sign * point.objective < best) point.objective = missing;
    const double excess = sign * point.bound - best;
    if (excess > 0) point.bound = excess <= job.tolerance * std::abs(best) ? sign * best : missing;
    trace.add(point);
  }
  if (!trace.points().empty())
    trace.add({end, row.objective, sign * row.bound > best ? missing : row.bound});
  return {trace.points().begin(), trace.points().end()};
}

}  // namespace fairgrid
