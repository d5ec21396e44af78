#include "io/report/scores.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/text/units.hpp"

namespace fairgrid {
namespace {

enum class Measure { column, gap, bound_gap, ratio, best, proven };

Measure measure_of(const TableSpec& table) {
  static const std::map<std::string, Measure> derived{{"gap", Measure::gap},
                                                      {"bound-gap", Measure::bound_gap},
                                                      {"ratio", Measure::ratio},
                                                      {"best", Measure::best},
                                                      {"proven", Measure::proven}};
  return derived.contains(table.metric) ? derived.at(table.metric) : Measure::column;
}

std::string column_of(const TableSpec& table) {
  switch (measure_of(table)) {
    case Measure::column:
      return table.metric == "time" ? "cpu_seconds" : table.metric;
    case Measure::ratio:
      return table.value;
    case Measure::proven:
      return "optimal";
    default:
      return "objective";
  }
}

Better direction_of(const TableSpec& table, Sense sense) {
  if (!table.better.empty()) return table.better == "lower" ? Better::lower : Better::higher;
  const Measure measure = measure_of(table);
  const std::string column = column_of(table);
  if (measure == Measure::best || measure == Measure::proven) return Better::higher;
  if (measure == Measure::gap || measure == Measure::bound_gap || column.ends_with("_seconds") ||
      column == "peak_memory_bytes")
    return Better::lower;
  if (column != "objective" && column != "bound") return Better::unknown;
  return (sense == Sense::minimise) == (column == "objective") ? Better::lower : Better::higher;
}

struct Score {
  double value = missing;
  Lack lack = Lack::none;
};

class Scorer {
 public:
  Scorer(const Dataset& data, const TableSpec& table, std::vector<std::size_t> entries)
      : data_(data),
        entries_(std::move(entries)),
        measure_(measure_of(table)),
        best_repeat_(table.repeats == "best"),
        relative_to_own_(table.relative_to == "own"),
        sign_(data.job().sense == Sense::minimise ? 1 : -1),
        objectives_(data.column("objective")),
        proofs_(data.column("optimal")),
        bounds_(data.column("bound")),
        values_(data.column(column_of(table))),
        divisors_(data.column(table.reference_value)),
        reference_(measure_ == Measure::ratio ? data.entry_labelled(table.reference) : 0) {}

  [[nodiscard]] bool is_share() const {
    return measure_ == Measure::best || measure_ == Measure::proven;
  }

  /// What the instance's runs are measured against.
  [[nodiscard]] Score yardstick(std::size_t instance) const {
    if (measure_ == Measure::ratio) {
      return combine(data_.runs(instance, reference_),
                     [&](std::size_t run) { return stored(divisors_, run); });
    }
    double extreme = missing;
    if (measure_ == Measure::bound_gap) {
      const std::size_t end = data_.runs(instance, data_.job().entries.size() - 1).end;
      for (auto run = data_.runs(instance, 0).first; run < end; ++run)
        extreme = std::fmax(extreme, sign_ * bounds_[run]);
      return {sign_ * extreme, std::isnan(extreme) ? Lack::no_value : Lack::none};
    }
    if (measure_ != Measure::gap && measure_ != Measure::best) return {};
    for (const std::size_t entry : entries_) {
      const auto [first, end] = data_.runs(instance, entry);
      for (auto run = first; run < end; ++run)
        extreme = std::fmin(extreme, sign_ * objectives_[run]);
    }
    return {sign_ * extreme};
  }

  [[nodiscard]] Score score(std::size_t instance, std::size_t entry, Score yardstick) const {
    return combine(data_.runs(instance, entry),
                   [&](std::size_t run) { return of_run(run, yardstick); });
  }

 private:
  [[nodiscard]] Score stored(const std::vector<double>& column, std::size_t run) const {
    const std::optional<Status> status = data_.status(run);
    if (!status) return {.lack = Lack::not_run};
    if (is_failure(*status)) return {.lack = Lack::failed};
    return {column[run], std::isfinite(column[run]) ? Lack::none : Lack::no_value};
  }

  [[nodiscard]] Score of_run(std::size_t run, Score yardstick) const {
    const Score own = stored(values_, run);
    if (is_share() && own.lack != Lack::not_run) {
      // Leaving out an algorithm's failures would flatter it.
      const bool hit =
          own.lack == Lack::none &&
          (measure_ == Measure::best ? same_figure(own.value, yardstick.value) : own.value != 0);
      return {hit ? 100.0 : 0.0};
    }
    if (own.lack != Lack::none || measure_ == Measure::column) return own;
    if (yardstick.lack != Lack::none) return yardstick;
    if (same_figure(own.value, yardstick.value)) return {measure_ == Measure::ratio ? 1.0 : 0.0};
    const double divisor =
        relative_to_own_ && measure_ != Measure::ratio ? own.value : yardstick.value;
    if (divisor == 0) return {.lack = Lack::zero_divisor};
    if (measure_ == Measure::ratio) return {own.value / divisor};
    return {100 * sign_ * (own.value - yardstick.value) / std::abs(divisor)};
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
      if (one.lack == Lack::not_run || (one.lack != Lack::none && !best_repeat_))
        return {.lack = one.lack};
      sum += one.value;
      if (best_repeat_ && is_better_repeat(run, best)) best = run;
    }
    return best_repeat_ ? score_of(best) : Score{sum / static_cast<double>(runs.end - runs.first)};
  }

  const Dataset& data_;
  std::vector<std::size_t> entries_;
  Measure measure_;
  bool best_repeat_;
  bool relative_to_own_;
  double sign_;
  const std::vector<double>& objectives_;
  const std::vector<double>& proofs_;
  const std::vector<double>& bounds_;
  const std::vector<double>& values_;
  const std::vector<double>& divisors_;
  std::size_t reference_;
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

std::string lack_words(Lack lack, const TableSpec& table) {
  if (lack == Lack::not_run) return "not run";
  if (lack == Lack::failed) return "failed";
  if (lack == Lack::zero_divisor) return "a division by zero";
  return column_of(table) == "objective" ? "no solution" : "no value";
}

/// An algorithm with no figure at all would leave the others no instance to share.
void choose_entries(const Dataset& data, const TableSpec& table, Scores& scores) {
  for (const std::string& label :
       table.algorithms.empty() ? data.job().labels() : table.algorithms) {
    scores.entries.push_back(data.entry_labelled(label));
  }
  const Scorer scorer(data, table, scores.entries);
  std::map<Lack, std::vector<std::string>> dropped;
  std::erase_if(scores.entries, [&](std::size_t entry) {
    Lack worst = Lack::not_run;
    for (const std::size_t instance : scores.instances) {
      const Lack lack = scorer.score(instance, entry, scorer.yardstick(instance)).lack;
      if (lack == Lack::none) return false;
      worst = std::max(worst, lack);
    }
    dropped[worst].push_back(data.job().entries[entry].label);
    return true;
  });
  for (const auto& [lack, labels] : dropped) {
    scores.notes.push_back(
        fmt::format("Not shown ({}): {}.", lack_words(lack, table), fmt::join(labels, ", ")));
  }
}

void note_left_out(const Dataset& data, const TableSpec& table,
                   const std::map<std::pair<Lack, std::size_t>, std::int64_t>& causes,
                   Scores& scores) {
  std::vector<std::string> parts;
  std::int64_t total = 0;
  for (const auto& [cause, count] : causes) {
    total += count;
    parts.push_back(fmt::format("{} for {} ({})", count_text(count),
                                data.job().entries[cause.second].label,
                                lack_words(cause.first, table)));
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

void note_included_trouble(const Dataset& data, bool is_share, Scores& scores) {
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
        fmt::format("Includes {}, as of the time limit.", count_text(timeouts, "timeout")));
  }
  if (failures > 0) {
    scores.notes.push_back(fmt::format("Includes {}, counted as {}.",
                                       count_text(failures, "failed run"),
                                       is_share ? "misses" : "worse than the other repeats"));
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

bool same_figure(double one, double other) {
  const bool whole = one == std::floor(one) && other == std::floor(other);
  return one == other ||
         (!whole && std::abs(one - other) <= 1e-12 * std::min(std::abs(one), std::abs(other)));
}

std::string metric_words(const TableSpec& table) {
  switch (measure_of(table)) {
    case Measure::gap:
      return table.relative_to == "own" ? "gap to the best (% of own objective)"
                                        : "gap to the best (%)";
    case Measure::bound_gap:
      return table.relative_to == "own" ? "gap to the bound (% of own objective)"
                                        : "gap to the bound (%)";
    case Measure::ratio:
      return fmt::format("ratio of {} to the {} of {}", table.value, table.reference_value,
                         table.reference);
    case Measure::best:
      return "share of best (%)";
    case Measure::proven:
      return "share proven optimal (%)";
    default:
      return table.metric == "time" ? "CPU time (s)" : table.metric;
  }
}

Scores score(const Dataset& data, const TableSpec& table) {
  Scores scores{.instances = filtered_instances(data, table.where),
                .better = direction_of(table, data.job().sense)};
  choose_entries(data, table, scores);
  const Scorer scorer(data, table, scores.entries);
  std::map<std::pair<Lack, std::size_t>, std::int64_t> causes;
  scores.values.reserve(scores.instances.size() * scores.entries.size());
  for (const std::size_t instance : scores.instances) {
    const Score yardstick = scorer.yardstick(instance);
    Lack& first_lack = scores.lacks.emplace_back(Lack::none);
    for (const std::size_t entry : scores.entries) {
      const auto [value, lack] = scorer.score(instance, entry, yardstick);
      scores.values.push_back(lack == Lack::none ? value : missing);
      if (lack != Lack::none && first_lack == Lack::none) ++causes[{first_lack = lack, entry}];
    }
  }
  note_left_out(data, table, causes, scores);
  note_included_trouble(data, scorer.is_share(), scores);
  return scores;
}

}  // namespace fairgrid
