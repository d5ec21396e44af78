// What counts of a row: no disproved bound, no disputed verdict, and nothing that came late.
#include <algorithm>

#include "engine/analysis/dataset.hpp"
#include "io/job/expected.hpp"

namespace fairgrid {

void Dataset::strike_disproved_bounds() {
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

Conclusion Dataset::claim_of(std::size_t run) const {
  using enum Conclusion;
  if (conclusions_[run] == no || conclusions_[run] == infeasible) return no;
  return conclusions_[run] == yes || !std::isnan(columns_[objectives][run]) ? yes : none;
}

void Dataset::count_verdicts_as_proofs() {
  for (std::size_t run = 0; run < conclusions_.size(); ++run) {
    if (is_conclusive(conclusions_[run])) columns_[proofs][run] = 1;
  }
}

void Dataset::strike_disputed_verdicts() {
  using enum Conclusion;
  const bool has_expected = std::ranges::count(job_.grid, expected_tag, &GridColumn::name) > 0;
  if (!has_expected && std::ranges::none_of(conclusions_, is_conclusive)) return;
  for (std::size_t instance = 0; instance < instances(); ++instance) {
    const Conclusion expected =
        expected_conclusion(key_text(instance, expected_tag)).value_or(none);
    Dispute dispute{.instance = instance, .expected = expected, .truth = expected};
    for (auto [run, end] = runs(instance); run < end; ++run) {
      if (claim_of(run) != none)
        (claim_of(run) == yes ? dispute.ayes : dispute.noes).insert(entry_of(run));
    }
    const bool is_affirmed = !dispute.ayes.empty() || expected == yes;
    if (!is_affirmed || (dispute.noes.empty() && expected != no)) continue;
    // An objective rules out "infeasible" as it does a bound, checked or not.
    if (!dispute.ayes.empty() && (job_.has_check() || (!job_.is_decision && expected == none)))
      dispute.truth = yes;
    for (auto [run, end] = runs(instance); run < end; ++run) {
      if (claim_of(run) == none || claim_of(run) == dispute.truth) continue;
      conclusions_[run] = none;
      cut(run, {.status = *statuses_[run]}, -1);
      is_disproved_[run] = dispute.truth != none;
    }
    disputes_.push_back(std::move(dispute));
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
  if (!figures.optimal && is_conclusive(conclusions_[run])) conclusions_[run] = Conclusion::none;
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
  if (!job_.limits.time_limit()) return;
  const double limit = *job_.limits.time_limit();
  const double wall_limit = job_.limits.seconds.value_or(INFINITY);
  for (std::size_t run = 0; run < statuses_.size(); ++run) {
    if (!(seconds()[run] > limit) && !(columns_[wall_seconds][run] > wall_limit)) continue;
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
  if (seconds >= job_.limits.time_limit().value_or(INFINITY)) return earlier;
  Limits& limits = earlier.job_.limits;
  earlier.moment_ = (limits.cpu_seconds ? limits.cpu_seconds : limits.seconds) = seconds;
  for (std::size_t run = 0; run < statuses_.size(); ++run) {
    const double taken = this->seconds()[run];
    if (!(taken > seconds)) continue;
    RunFigures then = order_.as_of(figures(run), trace(run), seconds, 0);
    // A run that failed later had not failed yet, which shows only if it had an answer by then.
    if (!std::isnan(then.objective)) then.status = Status::timeout;
    earlier.cut(run, then, seconds);
    earlier.drop_metrics(run);
    for (const FixedColumn time : {cpu_seconds, wall_seconds})
      earlier.columns_[time][run] = seconds * (columns_[time][run] / taken);
  }
  return earlier;
}

}  // namespace fairgrid
