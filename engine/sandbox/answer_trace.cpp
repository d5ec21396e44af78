#include "engine/sandbox/answer_trace.hpp"

#include <algorithm>
#include <utility>

namespace fairgrid {

void AnswerTrace::start() {
  live_.start(job_, known_bound_.value_or(missing));
  held_.clear();
}

double AnswerTrace::checked_objective(SolutionView solution) const {
  try {
    return problem_.check(instance_, solution).objective;
  } catch (const InvalidAnswer&) {
    return missing;
  }
}

void AnswerTrace::hold(double seconds, const Solution& solution) {
  // Each will cost a start of the check, and takes memory until then.
  constexpr std::size_t most_solutions = 32;
  constexpr std::size_t most_entries = 1 << 25;
  if (!held_.empty() && held_.back().solution == solution) return;
  held_.push_back({seconds, solution});
  while (held_.size() >
         std::clamp<std::size_t>(most_entries / (solution.size() + 1), 2, most_solutions))
    held_.erase(held_.begin() + most_dispensable<Held>(held_, [&](std::size_t index) {
                  return is_last_in_time(job_.limits, held_[index].seconds,
                                         held_[index + 1].seconds);
                }));
}

void AnswerTrace::hear(double seconds, const Answer& answer) {
  TracePoint point{seconds, missing, answer.bound.value_or(missing)};
  if (problem_.trust) {
    point.objective = answer.objective.value_or(missing);
  } else if (answer.solution && problem_.has_costly_check) {
    hold(point.seconds, *answer.solution);
  } else if (answer.solution && problem_.check) {
    try {
      point.objective = checked_objective(*answer.solution);
    } catch (const std::exception&) {
      return;  // Only the last answer may decide the row.
    }
  }
  live_.add(point);
}

std::vector<TracePoint> AnswerTrace::finish(const Outcome& row) {
  std::vector<TracePoint> points(live_.points().begin(), live_.points().end());
  for (const auto& [seconds, solution] : std::exchange(held_, {})) {
    const bool is_judged = !std::isnan(row.objective) && solution == row.solution;
    try {
      points.push_back({seconds, is_judged ? row.objective : checked_objective(solution)});
    } catch (const HostFault&) {
      throw;
    } catch (const std::runtime_error&) {
      break;  // A check that crashed or hung on one answer is not tried on the rest.
    }
  }
  return trace_for(row, job_, std::move(points), true);
}

}  // namespace fairgrid
