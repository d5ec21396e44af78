#include "engine/analysis/anytime.hpp"

#include <algorithm>

#include "engine/analysis/statistics.hpp"

namespace fairgrid {

std::vector<TracePoint> progress_of(const Dataset& data, std::size_t run) {
  if (const auto trace = data.trace(run); !trace.empty()) return {trace.begin(), trace.end()};
  return {{data.seconds()[run], data.column("objective")[run], data.column("bound")[run]}};
}

double time_to_reach(std::span<const TracePoint> points, double objective, Sense sense) {
  for (const TracePoint& point : points) {
    if (sense == Sense::minimise ? point.objective <= objective : point.objective >= objective)
      return point.seconds;
  }
  return missing;
}

double primal_gap(double objective, double best) {
  if (same_figure(objective, best)) return 0;
  if (!(objective * best >= 0)) return 1;
  return std::abs(objective - best) / std::max(std::abs(objective), std::abs(best));
}

double primal_integral(std::span<const TracePoint> points, double best, double horizon) {
  double area = 0;
  double gap = 1;
  double since = 0;
  for (const TracePoint& point : points) {
    if (point.seconds >= horizon) break;
    area += gap * (point.seconds - since);
    since = point.seconds;
    gap = primal_gap(point.objective, best);
  }
  return area + gap * (horizon - since);
}

double best_ever(const Dataset& data, std::size_t instance, std::span<const std::size_t> entries) {
  const double sign = data.job().sense == Sense::minimise ? 1 : -1;
  const std::vector<double>& objectives = data.column("objective");
  double best = sign * data.known(instance).objective.value_or(missing);
  for (const std::size_t entry : entries) {
    // Only a command's trace is checked.
    const bool trusts_trace = data.job().entries[entry].has_own_process();
    for (auto [run, end] = data.runs(instance, entry); run < end; ++run) {
      best = std::fmin(best, sign * objectives[run]);
      if (trusts_trace && !data.trace(run).empty())
        best = std::fmin(best, sign * data.trace(run).back().objective);
    }
  }
  return sign * best;
}

}  // namespace fairgrid
