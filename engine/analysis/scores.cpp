#include "engine/analysis/scores.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "algorithms/core/names.hpp"
#include "engine/analysis/anytime.hpp"
#include "engine/analysis/statistics.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

using Formula = TableMetric::Formula;
using Reference = TableMetric::Reference;

struct Score {
  double value = missing;
  Omission omission = Omission::none;
  /// Of a reference: the time up to which a primal integral runs.
  double horizon = 0;
};

class Scorer {
 public:
  Scorer(const Dataset& data, const TableSpec& table, std::vector<std::size_t> entries)
      : data_(data),
        entries_(std::move(entries)),
        metric_(metric_of(table, data.job())),
        best_repeat_(table.repeats == "best"),
        relative_to_own_(table.relative_to == "own"),
        sign_(data.job().sense == Sense::minimise ? 1 : -1),
        objectives_(data.column("objective")),
        proofs_(data.column("optimal")),
        bounds_(data.column("bound")),
        values_(data.column(metric_.column)),
        divisors_(data.column(table.reference_value)),
        reference_entry_(
            metric_.reference == Reference::algorithm ? data.entry_labelled(table.reference) : 0) {}

  /// What the instance's runs are measured against.
  [[nodiscard]] Score reference(std::size_t instance) const {
    if (metric_.reference == Reference::algorithm) {
      return combine(data_.runs(instance, reference_entry_),
                     [&](std::size_t run) { return stored(divisors_, run); });
    }
    if (metric_.reference == Reference::known_objective) {
      const std::optional<double> known = data_.known(instance).objective;
      return {known.value_or(missing), known ? Omission::none : Omission::not_known};
    }
    if (metric_.reference == Reference::best_ever)
      return {.value = best_ever(data_, instance, entries_), .horizon = horizon(instance)};
    double extreme = missing;
    if (metric_.reference == Reference::best_bound) {
      for (auto [run, end] = data_.runs(instance); run < end; ++run)
        extreme = std::fmax(extreme, sign_ * bounds_[run]);
      return {sign_ * extreme, std::isnan(extreme) ? Omission::no_value : Omission::none};
    }
    if (metric_.reference == Reference::none) return {};
    for (const std::size_t entry : entries_) {
      const auto [first, end] = data_.runs(instance, entry);
      for (auto run = first; run < end; ++run)
        extreme = std::fmin(extreme, sign_ * objectives_[run]);
    }
    return {sign_ * extreme};
  }

  [[nodiscard]] Score score(std::size_t instance, std::size_t entry, Score reference) const {
    return combine(data_.runs(instance, entry),
                   [&](std::size_t run) { return of_run(run, reference); });
  }

  mutable std::int64_t gaps_from_zero = 0;

 private:
  [[nodiscard]] double horizon(std::size_t instance) const {
    double longest = 0;
    for (const std::size_t entry : entries_) {
      for (auto [run, end] = data_.runs(instance, entry); run < end; ++run)
        longest = std::fmax(longest, data_.column("wall_seconds")[run]);
    }
    return data_.job().limits.seconds.value_or(longest);
  }

  /// For a run that is done, however it ended.
  [[nodiscard]] double counting_failures(std::size_t run, Score own, Score reference) const {
    if (metric_.formula == Formula::primal_integral)
      return primal_integral(progress_of(data_, run), reference.value, reference.horizon);
    if (metric_.formula == Formula::par2) {
      const double limit = data_.job().limits.seconds.value();
      return proofs_[run] != 0 ? std::min(values_[run], limit) : 2 * limit;
    }
    const bool hit = own.omission == Omission::none && !data_.figures(run).is_disproved &&
                     (metric_.formula == Formula::equals_reference
                          ? data_.order().ties(own.value, reference.value)
                          : own.value != 0);
    return hit ? 100 : 0;
  }

  [[nodiscard]] Score stored(const std::vector<double>& column, std::size_t run) const {
    const std::optional<Status> status = data_.status(run);
    if (!status) return {.omission = Omission::not_run};
    if (is_failure(*status)) return {.omission = Omission::failed};
    return {column[run], std::isfinite(column[run]) ? Omission::none : Omission::no_value};
  }

  [[nodiscard]] Score of_run(std::size_t run, Score reference) const {
    const Score own = stored(values_, run);
    if (metric_.counts_failures() && own.omission != Omission::not_run)
      return {counting_failures(run, own, reference)};
    if (own.omission != Omission::none || metric_.formula == Formula::value) return own;
    if (metric_.formula == Formula::charged_time) return {charged_seconds(data_, run)};
    if (metric_.formula == Formula::time_to_best)
      return {time_to_reach(progress_of(data_, run), own.value, data_.job().sense)};
    if (reference.omission != Omission::none) return reference;
    if (metric_.formula == Formula::gap) return {gap(own.value, reference.value)};
    if (same_figure(own.value, reference.value)) return {1};
    if (reference.value == 0) return {.omission = Omission::zero_divisor};
    return {own.value / reference.value};
  }

  [[nodiscard]] double gap(double objective, double reference) const {
    if (data_.order().ties(objective, reference)) return 0;
    const double divisor = relative_to_own_ ? objective : reference;
    if (divisor == 0) ++gaps_from_zero;
    return 100 * sign_ * (objective - reference) /
           std::abs(divisor == 0 ? objective - reference : divisor);
  }

  [[nodiscard]] bool is_better_repeat(std::size_t run, std::size_t other) const {
    return data_.order()
               .compare(Standing::of(data_.figures(run)), Standing::of(data_.figures(other)))
               .at(Depth::proof) > 0;
  }

  template <class OfRun>
  [[nodiscard]] Score combine(Dataset::Runs runs, OfRun score_of) const {
    double sum = 0;
    std::size_t best = runs.first;
    for (std::size_t run = runs.first; run < runs.end; ++run) {
      const Score one = score_of(run);
      if (one.omission == Omission::not_run || (one.omission != Omission::none && !best_repeat_))
        return {.omission = one.omission};
      sum += one.value;
      if (best_repeat_ && is_better_repeat(run, best)) best = run;
    }
    return best_repeat_ ? score_of(best) : Score{sum / static_cast<double>(runs.end - runs.first)};
  }

  const Dataset& data_;
  std::vector<std::size_t> entries_;
  TableMetric metric_;
  bool best_repeat_;
  bool relative_to_own_;
  double sign_;
  const std::vector<double>& objectives_;
  const std::vector<double>& proofs_;
  const std::vector<double>& bounds_;
  const std::vector<double>& values_;
  const std::vector<double>& divisors_;
  std::size_t reference_entry_;
};

std::string omission_words(Omission omission, const TableMetric& metric) {
  if (omission == Omission::not_run) return "not run";
  if (omission == Omission::failed) return "failed";
  if (omission == Omission::not_known) return "no best known value";
  if (omission == Omission::zero_divisor) return "a division by zero";
  return metric.column == "objective" ? "no solution" : "no value";
}

/// An algorithm with no figure at all would leave the others no instance to share.
void choose_entries(const Dataset& data, const TableSpec& table, Scores& scores) {
  scores.entries = data.entries_labelled(table.algorithms);
  const Scorer scorer(data, table, scores.entries);
  std::map<Omission, std::vector<std::string>> dropped;
  std::erase_if(scores.entries, [&](std::size_t entry) {
    Omission worst = Omission::not_run;
    for (const std::size_t instance : scores.instances) {
      const Omission omission = scorer.score(instance, entry, scorer.reference(instance)).omission;
      if (omission == Omission::none) return false;
      worst = std::max(worst, omission);
    }
    dropped[worst].push_back(data.job().entries[entry].label);
    return true;
  });
  for (const auto& [omission, labels] : dropped) {
    scores.notes.push_back(fmt::format(
        "Not shown ({}): {}.", omission_words(omission, scores.metric), join(labels, ", ")));
  }
}

void note_left_out(const Dataset& data,
                   const std::map<std::pair<Omission, std::size_t>, std::int64_t>& causes,
                   Scores& scores) {
  std::vector<std::string> parts;
  std::int64_t total = 0;
  for (const auto& [cause, count] : causes) {
    total += count;
    parts.push_back(fmt::format("{} for {} ({})", count_text(count),
                                data.job().entries[cause.second].label,
                                omission_words(cause.first, scores.metric)));
  }
  if (total > 0) {
    scores.notes.push_back(
        fmt::format("Left out {} of {}, which not all algorithms share: {}.", count_text(total),
                    count_text(std::ssize(scores.instances), "instance"), join(parts, "; ")));
  }
  if (const auto unstarted = data.planned_instances() - static_cast<std::int64_t>(data.instances());
      unstarted > 0) {
    scores.notes.push_back(
        fmt::format("Left out {} of the job, not run yet.", count_text(unstarted, "instance")));
  }
}

void find_troubles(const Dataset& data, Scores& scores) {
  scores.troubles.resize(scores.values.size());
  if (scores.metric.counts_failures()) return;
  if (!data.has_disproved_runs() && std::ranges::all_of(scores.omissions, [](Omission omission) {
        return omission == Omission::none;
      }))
    return;
  std::vector<double> lost(scores.entries.size());
  for (std::size_t index = 0; index < scores.instances.size(); ++index) {
    for (std::size_t column = 0; column < lost.size(); ++column) {
      const auto standing = data.standing(scores.instances[index], scores.entries[column]);
      const bool needs_solution = scores.metric.column == "objective";
      lost[column] =
          standing ? standing->share(standing->failed + (needs_solution ? standing->unanswered : 0))
                   : 0;
    }
    for (std::size_t column = 0; column < lost.size(); ++column)
      scores.troubles[index * lost.size() + column] =
          lost[column] > 0 && lost[column] > std::ranges::min(lost);
  }
}

void note_included_trouble(const Dataset& data, Scores& scores) {
  const TableMetric& metric = scores.metric;
  std::int64_t timeouts = 0;
  std::int64_t failures = 0;
  for (std::size_t index = 0; index < scores.instances.size(); ++index) {
    if (!scores.is_shared(index)) continue;
    for (const std::size_t entry : scores.entries) {
      const auto [first, end] = data.runs(scores.instances[index], entry);
      for (std::size_t run = first; run < end; ++run) {
        timeouts += data.status(run) == Status::timeout ? 1 : 0;
        failures += is_failure(*data.status(run)) ? 1 : 0;
      }
    }
  }
  if (timeouts > 0) {
    scores.notes.push_back(
        data.moment()
            ? fmt::format("Includes {} still going then, as far as their traces had come.",
                          count_text(timeouts, "run"))
            : fmt::format("Includes {}, as of the time limit.", count_text(timeouts, "timeout")));
  }
  if (failures > 0) {
    scores.notes.push_back(
        fmt::format("Includes {}, counted as {}.", count_text(failures, "failed run"),
                    metric.is_share()          ? "misses"
                    : metric.counts_failures() ? "runs that stopped with no proof"
                                               : "worse than the other repeats"));
  }
}

}  // namespace

std::vector<double> Scores::shared(std::size_t column) const {
  std::vector<double> figures;
  for (std::size_t index = 0; index < instances.size(); ++index) {
    if (is_shared(index)) figures.push_back(row(index)[column]);
  }
  return figures;
}

double Scores::virtual_best(std::size_t index) const {
  return metric.better == Better::lower ? std::ranges::min(row(index))
                                        : std::ranges::max(row(index));
}

double charged_seconds(const Dataset& data, std::size_t run) {
  const Limits& limits = data.job().limits;
  const RunFigures figures = data.figures(run);
  return figures.status == Status::timeout
             ? std::max(figures.cpu_seconds, limits.seconds.value_or(0) * limits.cores)
             : figures.cpu_seconds;
}

Scores score(const Dataset& data, const TableSpec& table) {
  Scores scores{.instances = data.instances_where(table.where),
                .metric = metric_of(table, data.job())};
  choose_entries(data, table, scores);
  const Scorer scorer(data, table, scores.entries);
  std::map<std::pair<Omission, std::size_t>, std::int64_t> causes;
  scores.values.reserve(scores.instances.size() * scores.entries.size());
  for (const std::size_t instance : scores.instances) {
    const Score reference = scorer.reference(instance);
    Omission& first_omission = scores.omissions.emplace_back(Omission::none);
    for (const std::size_t entry : scores.entries) {
      const auto [value, omission, horizon] = scorer.score(instance, entry, reference);
      scores.values.push_back(omission == Omission::none ? value : missing);
      if (omission != Omission::none && first_omission == Omission::none)
        ++causes[{first_omission = omission, entry}];
    }
  }
  find_troubles(data, scores);
  note_left_out(data, causes, scores);
  note_included_trouble(data, scores);
  if (scorer.gaps_from_zero > 0) {
    scores.notes.push_back(fmt::format("A gap that would be divided by 0 counts as 100%, as in {}.",
                                       count_text(scorer.gaps_from_zero, "run")));
  }
  return scores;
}

}  // namespace fairgrid
