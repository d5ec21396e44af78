#include "engine/analysis/scores.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numeric>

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
        metric_(metric_of(table)),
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
      const std::size_t end = data_.runs(instance, data_.job().entries.size() - 1).end;
      for (auto run = data_.runs(instance, 0).first; run < end; ++run)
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
    if (metric_.formula == Formula::par2)
      return proofs_[run] != 0 ? values_[run] : 2 * data_.job().limits.seconds.value();
    const bool hit =
        own.omission == Omission::none &&
        (metric_.formula == Formula::equals_reference ? same_figure(own.value, reference.value)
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
    if (metric_.formula == Formula::time_to_best)
      return {time_to_reach(progress_of(data_, run), own.value, data_.job().sense)};
    if (reference.omission != Omission::none) return reference;
    if (same_figure(own.value, reference.value))
      return {metric_.formula == Formula::ratio ? 1.0 : 0.0};
    const double divisor =
        relative_to_own_ && metric_.formula != Formula::ratio ? own.value : reference.value;
    if (divisor == 0) return {.omission = Omission::zero_divisor};
    if (metric_.formula == Formula::ratio) return {own.value / divisor};
    return {100 * sign_ * (own.value - reference.value) / std::abs(divisor)};
  }

  [[nodiscard]] bool is_better_repeat(std::size_t run, std::size_t other) const {
    if (objectives_[run] == objectives_[other]) return proofs_[run] > proofs_[other];
    return sign_ * objectives_[run] < sign_ * objectives_[other] ||
           (std::isnan(objectives_[other]) && !std::isnan(objectives_[run]));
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

std::vector<std::size_t> filtered_instances(const Dataset& data,
                                            const std::vector<Filter>& filters) {
  std::vector<std::size_t> instances(data.instances());
  std::iota(instances.begin(), instances.end(), 0);
  for (const Filter& filter : filters) {
    std::erase_if(instances, [&](std::size_t instance) {
      return std::ranges::count(filter.values, data.key_text(instance, filter.key)) == 0;
    });
  }
  return instances;
}

std::string omission_words(Omission omission, const TableSpec& table) {
  if (omission == Omission::not_run) return "not run";
  if (omission == Omission::failed) return "failed";
  if (omission == Omission::not_known) return "no best known value";
  if (omission == Omission::zero_divisor) return "a division by zero";
  return metric_of(table).column == "objective" ? "no solution" : "no value";
}

/// An algorithm with no figure at all would leave the others no instance to share.
void choose_entries(const Dataset& data, const TableSpec& table, Scores& scores) {
  for (const std::string& label :
       table.algorithms.empty() ? data.job().labels() : table.algorithms) {
    scores.entries.push_back(data.entry_labelled(label));
  }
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
    scores.notes.push_back(fmt::format("Not shown ({}): {}.", omission_words(omission, table),
                                       fmt::join(labels, ", ")));
  }
}

void note_left_out(const Dataset& data, const TableSpec& table,
                   const std::map<std::pair<Omission, std::size_t>, std::int64_t>& causes,
                   Scores& scores) {
  std::vector<std::string> parts;
  std::int64_t total = 0;
  for (const auto& [cause, count] : causes) {
    total += count;
    parts.push_back(fmt::format("{} for {} ({})", count_text(count),
                                data.job().entries[cause.second].label,
                                omission_words(cause.first, table)));
  }
  if (total > 0) {
    scores.notes.push_back(
        fmt::format("Left out {} of {}, which not all algorithms share: {}.", count_text(total),
                    count_text(std::ssize(scores.instances), "instance"), fmt::join(parts, "; ")));
  }
  if (const auto unstarted = data.planned_instances() - static_cast<std::int64_t>(data.instances());
      unstarted > 0) {
    scores.notes.push_back(
        fmt::format("Left out {} of the job, not run yet.", count_text(unstarted, "instance")));
  }
}

void note_included_trouble(const Dataset& data, const TableMetric& metric, Scores& scores) {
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

std::vector<double> Scores::shared_costs() const {
  std::vector<double> costs;
  for (std::size_t index = 0; index < instances.size(); ++index) {
    if (!is_shared(index)) continue;
    for (const double value : row(index))
      costs.push_back(better == Better::higher ? -value : value);
  }
  return costs;
}

double Scores::virtual_best(std::size_t index) const {
  return better == Better::lower ? std::ranges::min(row(index)) : std::ranges::max(row(index));
}

Scores score(const Dataset& data, const TableSpec& table) {
  Scores scores{.instances = filtered_instances(data, table.where),
                .better = direction_of(table, data.job().sense)};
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
  note_left_out(data, table, causes, scores);
  note_included_trouble(data, metric_of(table), scores);
  return scores;
}

}  // namespace fairgrid
