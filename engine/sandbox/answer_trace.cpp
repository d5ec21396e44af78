#include "engine/sandbox/answer_trace.hpp"

#include <algorithm>
#include <utility>

#include "engine/sandbox/judging.hpp"

namespace fairgrid {

void AnswerTrace::start() {
  live_.start(job_, known_bound_.value_or(missing));
  held_.clear();
  claims_.clear();
}

double AnswerTrace::checked_objective(const CommandAnswer& answer) const {
  try {
    return check_solution(job_, problem_, instance_, answer).objective;
  } catch (const InvalidAnswer&) {
    return missing;
  }
}

void AnswerTrace::hold(double seconds, const CommandAnswer& answer) {
  // Each will cost a start of the check, and takes memory until then.
  constexpr std::size_t most_solutions = 32;
  constexpr std::size_t most_entries = 1 << 25;
  if (!held_.empty() && held_.back().answer.solution == answer.solution &&
      held_.back().answer.text == answer.text)
    return;
  held_.push_back({seconds, answer});
  const std::size_t entries = answer.text ? answer.text->bytes.size() / 4 : answer.solution->size();
  while (held_.size() > std::clamp<std::size_t>(most_entries / (entries + 1), 2, most_solutions))
    held_.erase(held_.begin() + most_dispensable<Held>(held_, [&](std::size_t index) {
                  return is_last_in_time(job_.limits, held_[index].seconds,
                                         held_[index + 1].seconds);
                }));
}

void AnswerTrace::hear_claims(std::span<const TracePoint> points) {
  claims_.assign(points.begin(), points.end());
}

void AnswerTrace::hear(double seconds, const CommandAnswer& answer) {
  if (job_.is_decision) return;
  TracePoint point{seconds, missing, answer.bound.value_or(missing)};
  if (problem_.trust) {
    point.objective = answer.objective.value_or(missing);
  } else if (answer.has_solution() && problem_.has_costly_check) {
    hold(point.seconds, answer);
  } else if (answer.solution && problem_.check) {
    try {
      point.objective = checked_objective(answer);
    } catch (const std::exception&) {
      return;  // Only the last answer may decide the row.
    }
  }
  live_.add(point);
}

std::vector<TracePoint> AnswerTrace::finish(const Outcome& row) {
  std::vector<TracePoint> points(live_.points().begin(), live_.points().end());
  for (TracePoint claim : std::exchange(claims_, {})) {
    // Where there is a check, a claim counts only as far as the row bears it out.
    const double sign = job_.sense == Sense::minimise ? 1 : -1;
    const double excess = sign * (row.objective - claim.objective);
    if (job_.has_check() && may_be_printed_as(row.objective, claim.objective)) {
      claim.objective = row.objective;
    } else if (std::isnan(row.objective) || (job_.has_check() && excess > 0)) {
      claim.objective = missing;
    }
    points.push_back(claim);
  }
  for (const auto& [seconds, answer] : std::exchange(held_, {})) {
    const bool is_judged = !std::isnan(row.objective) && answer.text == row.solution_text &&
                           (answer.text || answer.solution == row.solution);
    try {
      points.push_back({seconds, is_judged ? row.objective : checked_objective(answer)});
    } catch (const HostFault&) {
      throw;
    } catch (const std::runtime_error&) {
      break;  // A check that crashed or hung on one answer is not tried on the rest.
    }
  }
  return trace_for(row, job_, std::move(points), true);
}

}  // namespace fairgrid
