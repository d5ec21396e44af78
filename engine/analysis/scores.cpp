#include "engine/analysis/scores.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "algorithms/core/names.hpp"
#include "engine/analysis/anytime.hpp"
#include "engine/analysis/statistics.hpp"
#include "io/job/file_pattern.hpp"
#include "io/job/selection.hpp"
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
  bool is_partial = false;
};

enum class OverRepeats { mean, best, worst, median, sd };

OverRepeats over_repeats(const std::string& name) {
  return static_cast<OverRepeats>(std::ranges::find(repeats_names, name) - repeats_names.begin());
}

class Scorer {
 public:
  Scorer(const Dataset& data, const TableSpec& table, std::vector<std::size_t> entries)
      : data_(data),
        entries_(std::move(entries)),
        metric_(metric_of(table, data.job())),
        repeats_(over_repeats(table.repeats)),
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
                     repeats_ == OverRepeats::sd ? OverRepeats::mean : repeats_,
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
    return combine(data_.runs(instance, entry), repeats_,
                   [&](std::size_t run) { return of_run(run, reference); });
  }

  [[nodiscard]] double figure(std::size_t run, Score reference) const {
    const Score own = of_run(run, reference);
    return own.omission == Omission::none ? own.value : missing;
  }

  mutable std::int64_t gaps_from_zero = 0;

 private:
  [[nodiscard]] double horizon(std::size_t instance) const {
    double longest = 0;
    for (const std::size_t entry : entries_) {
      for (auto [run, end] = data_.runs(instance, entry); run < end; ++run)
        longest = std::fmax(longest, data_.seconds()[run]);
    }
    return data_.job().limits.time_limit().value_or(longest);
  }

  /// For a run that is done, however it ended.
  [[nodiscard]] double counting_failures(std::size_t run, Score own, Score reference) const {
    if (metric_.formula == Formula::primal_integral)
      return primal_integral(progress_of(data_, run), reference.value, reference.horizon);
    if (metric_.formula == Formula::par) {
      const double limit = data_.job().limits.time_limit().value();
      return proofs_[run] != 0 ? std::min(values_[run], limit) : metric_.penalty * limit;
    }
    if (metric_.formula == Formula::solved) return proofs_[run] != 0 ? 1 : 0;
    if (is_conclusive(data_.conclusion(run))) return 100;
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

  /// 1 if the first is better: by the order of runs, and where that leaves them level, by figure.
  [[nodiscard]] int lead_of(std::pair<std::size_t, double> one,
                            std::pair<std::size_t, double> other) const {
    const Lead lead = data_.order().compare(Standing::of(data_.figures(one.first)),
                                            Standing::of(data_.figures(other.first)));
    if (lead.at(Depth::proof) != 0 || one.second == other.second) return lead.at(Depth::proof);
    return (one.second > other.second) == (metric_.better == Better::higher) ? 1 : -1;
  }

  /// Over the repeats that have a figure.
  template <class OfRun>
  [[nodiscard]] Score combine(Dataset::Runs runs, OverRepeats way, OfRun score_of) const {
    if (runs.end - runs.first == 1 && way != OverRepeats::sd) return score_of(runs.first);
    const int wanted = way == OverRepeats::best ? 1 : way == OverRepeats::worst ? -1 : 0;
    std::vector<double> figures;
    std::pair<std::size_t, double> extreme;
    Omission omission = Omission::none;
    for (std::size_t run = runs.first; run < runs.end; ++run) {
      const Score one = score_of(run);
      if (one.omission == Omission::not_run) return one;
      if (omission == Omission::none) omission = one.omission;
      if (one.omission != Omission::none) continue;
      if (figures.empty() || (wanted != 0 && lead_of({run, one.value}, extreme) == wanted))
        extreme = {run, one.value};
      figures.push_back(one.value);
    }
    if (figures.empty()) return {.omission = omission};
    Score all{.value = extreme.second, .is_partial = omission != Omission::none};
    if (way == OverRepeats::sd) all.value = standard_deviation(figures);
    if (way == OverRepeats::mean || way == OverRepeats::median)
      all.value =
          summarise(way == OverRepeats::mean ? "mean" : "median", std::move(figures))->value;
    return all;
  }

  const Dataset& data_;
  std::vector<std::size_t> entries_;
  TableMetric metric_;
  OverRepeats repeats_;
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
  scores.entries = entries_of(data, table);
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
    scores.left_out =
        fmt::format("Left out {} of {}, which not all algorithms share: {}.", count_text(total),
                    count_text(std::ssize(scores.instances), "instance"), join(parts, "; "));
    scores.notes.push_back(scores.left_out);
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
  if (!data.has_disproved_runs() && scores.left_out.empty() &&
      std::ranges::count(scores.is_partial, true) == 0)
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
  if (timeouts > 0 && !data.moment() && !data.has_proofs() && !data.job().is_decision) {
    scores.notes.push_back(
        fmt::format("{} used the whole time limit.", count_text(timeouts, "run")));
  } else if (timeouts > 0) {
    scores.notes.push_back(
        data.moment()
            ? fmt::format("Includes {} still going then, as far as their traces had come.",
                          count_text(timeouts, "run"))
            : fmt::format("Includes {}, as of the time limit.", count_text(timeouts, "timeout")));
  }
  if (failures > 0 && metric.counts_failures()) {
    scores.notes.push_back(
        fmt::format("Includes {}, counted as {}.", count_text(failures, "failed run"),
                    metric.counts_hits() ? "misses" : "runs that stopped with no proof"));
  }
  if (const auto partial = std::ranges::count(scores.is_partial, true); partial > 0) {
    scores.notes.push_back(fmt::format(
        "In {}, some of an algorithm's seeds failed or have no figure on an instance, and its "
        "other seeds stand for them.",
        count_text(partial, "case")));
  }
}

}  // namespace

std::vector<double> Scores::shared(std::size_t column) const {
  std::vector<double> figures;
  for (std::size_t index = 0; index < instances.size(); ++index) {
    if (is_shared(index) && !std::isnan(row(index)[column])) figures.push_back(row(index)[column]);
  }
  return figures;
}

double Scores::virtual_best(std::size_t index) const {
  double best = missing;
  for (const double value : row(index))
    best = metric.better == Better::lower ? std::fmin(best, value) : std::fmax(best, value);
  return best;
}

double charged_seconds(const Dataset& data, std::size_t run) {
  const Limits& limits = data.job().limits;
  const RunFigures figures = data.figures(run);
  const double given = limits.cpu_seconds.value_or(limits.seconds.value_or(0) * limits.cores);
  return figures.status == Status::timeout ? std::max(figures.cpu_seconds, given)
                                           : figures.cpu_seconds;
}

std::vector<std::size_t> entries_of(const Dataset& data, const TableSpec& table) {
  std::vector<std::size_t> entries = data.entries_labelled(table.algorithms);
  for (const Filter& filter : table.where) {
    if (!is_entry_parameter(data.job(), filter.key)) continue;
    std::erase_if(entries, [&](std::size_t entry) {
      const Value* own = data.job().entries[entry].parameters.find(filter.key);
      return own == nullptr || std::ranges::none_of(filter.values, [&](const std::string& value) {
               return matches_pattern(value, to_text(*own));
             });
    });
  }
  return entries;
}

std::vector<std::vector<double>> figures_of_repeats(const Dataset& data, const TableSpec& table,
                                                    std::size_t instance,
                                                    const std::vector<std::size_t>& entries) {
  const Scorer scorer(data, table, entries);
  const Score reference = scorer.reference(instance);
  std::vector<std::vector<double>> all;
  for (const std::size_t entry : entries) {
    std::vector<double>& own = all.emplace_back();
    for (auto [run, end] = data.runs(instance, entry); run < end; ++run)
      own.push_back(scorer.figure(run, reference));
  }
  return all;
}

Scores score(const Dataset& data, const TableSpec& table) {
  Scores scores{.instances = data.instances_where(table.where),
                .metric = metric_of(table, data.job())};
  if (table.repeats == "sd") scores.metric.better = Better::unknown;
  choose_entries(data, table, scores);
  const Scorer scorer(data, table, scores.entries);
  std::map<std::pair<Omission, std::size_t>, std::int64_t> causes;
  scores.values.reserve(scores.instances.size() * scores.entries.size());
  for (const std::size_t instance : scores.instances) {
    const Score reference = scorer.reference(instance);
    Omission& first_omission = scores.omissions.emplace_back(Omission::none);
    for (const std::size_t entry : scores.entries) {
      const auto [value, omission, horizon, is_partial] = scorer.score(instance, entry, reference);
      scores.is_partial.push_back(is_partial);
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
