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

void LiveTrace::start(Sense sense, double known_bound) {
  sign_ = sense == Sense::minimise ? 1 : -1;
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
    const double objective = points_[index].objective;
    const double before = points_[index - 1].objective;
    return !std::isnan(objective) &&
           (std::isnan(before) || (objective == best_.objective && before != objective));
  });
  std::shift_left(points_.begin() + dropped, points_.end(), 1);
  --count_;
}

std::vector<TracePoint> trace_for(const Outcome& row, Sense sense, std::vector<TracePoint> points,
                                  bool are_checked) {
  if (points.empty() || (row.status == Status::invalid && !are_checked)) return {};
  const double sign = sense == Sense::minimise ? 1 : -1;
  double best = sign * row.objective;
  for (const TracePoint& point : points) {
    if (are_checked) best = std::fmin(best, sign * point.objective);
  }
  std::ranges::stable_sort(points, {}, &TracePoint::seconds);
  LiveTrace trace;
  trace.start(sense, missing);
  for (TracePoint point : points) {
    point = {std::min(point.seconds, row.wall_seconds), snapped(point.objective, row.objective),
             snapped(point.bound, row.objective)};
    if (sign * point.objective < best) point.objective = missing;
    if (sign * point.bound > best) point.bound = missing;
    trace.add(point);
  }
  if (!trace.points().empty())
    trace.add({row.wall_seconds, row.objective, sign * row.bound > best ? missing : row.bound});
  return {trace.points().begin(), trace.points().end()};
}

}  // namespace fairgrid
