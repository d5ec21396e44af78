#include "engine/analysis/warnings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "engine/analysis/known_values.hpp"
#include "io/results/journal.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// "3 runs (2 of a, 1 of b)".
std::string runs_text(const Job& job, const std::map<std::size_t, std::int64_t>& by_entry) {
  constexpr std::size_t most_shown = 5;
  std::int64_t total = 0;
  std::vector<std::string> parts;
  for (const auto& [entry, count] : by_entry) {
    total += count;
    if (parts.size() < most_shown)
      parts.push_back(count_text(count) + " of " + job.entries[entry].label);
  }
  return fmt::format("{} ({}{})", count_text(total, "run"), join(parts, ", "),
                     by_entry.size() > most_shown ? ", and others" : "");
}

std::string disproof_warning(const Dataset& data) {
  std::map<std::size_t, std::int64_t> counts;
  for (const Dataset::Disproof& disproof : data.disproofs()) ++counts[data.entry_of(disproof.run)];
  const Dataset::Disproof& first = data.disproofs().front();
  const auto label = [&](std::size_t run) { return data.job().entries[data.entry_of(run)].label; };
  return fmt::format(
      "Bounds are disproved in {}. These runs rank as failed, and their bounds and proofs count "
      "nowhere. On {}, {} gave the bound {}, but {} has a solution of {}.",
      runs_text(data.job(), counts), data.instance_text(data.instance_of(first.run)),
      label(first.run), first.bound, label(first.witness), first.objective);
}

bool has_a_solution(const Dataset& data, std::size_t entry) {
  for (std::size_t instance = 0; instance < data.instances(); ++instance) {
    for (auto [run, end] = data.runs(instance, entry); run < end; ++run) {
      if (!std::isnan(data.column("objective")[run])) return true;
    }
  }
  return false;
}

void warn_of_absent_metrics(const Dataset& data, std::vector<std::string>& warnings) {
  const Job& job = data.job();
  std::map<std::string, std::vector<std::string>> silent;
  for (std::size_t entry = 0; entry < job.entries.size(); ++entry) {
    // An algorithm in our process may have metrics that only some of its settings yield.
    if (!job.entries[entry].has_own_process() || !has_a_solution(data, entry)) continue;
    std::vector<std::string> declared = job.entries[entry].metrics;
    if (job.own) declared.insert(declared.end(), job.own->metrics.begin(), job.own->metrics.end());
    for (const std::string& metric : declared) {
      if (!data.has_values(metric, entry)) silent[metric].push_back(job.entries[entry].label);
    }
  }
  for (const auto& [metric, labels] : silent) {
    warnings.push_back(fmt::format("The metric '{}' is declared, but never appears for {}.", metric,
                                   join(labels, ", ")));
  }
}

std::int64_t instances_that_varied(const Dataset& data) {
  if (!data.job().own || data.job().own->generate.empty()) return 0;
  const std::vector<double>& checksums = data.column(checksum_metric);
  std::int64_t count = 0;
  for (std::size_t instance = 0; instance < data.instances(); ++instance) {
    std::set<double> seen;
    for (auto [run, end] = data.runs(instance); run < end; ++run) {
      if (!std::isnan(checksums[run])) seen.insert(checksums[run]);
    }
    count += seen.size() > 1 ? 1 : 0;
  }
  return count;
}

}  // namespace

std::vector<std::string> warnings_on_rows(const Dataset& data) {
  std::vector<std::string> warnings;
  if (!data.disproofs().empty()) warnings.push_back(disproof_warning(data));
  if (!data.late_runs().empty()) {
    warnings.push_back(fmt::format(
        "The last answer came late in {}: after the time limit and its allowance. Such an answer "
        "counts in no table; limits.allowance widens the allowance.",
        runs_text(data.job(), data.late_runs())));
  }
  warn_of_absent_metrics(data, warnings);
  return warnings;
}

std::vector<std::string> warnings_for(const ResultsFile& file, const Dataset& data) {
  std::vector<std::string> warnings = warnings_on_rows(data);
  std::ranges::move(data.job().caveats(), std::back_inserter(warnings));
  if (const std::int64_t count = instances_that_varied(data); count > 0) {
    warnings.push_back(
        fmt::format("On {}, the runs were given different files, so their figures cannot be "
                    "compared: the generator has changed, or depends on more than its seed.",
                    count_text(count, "instance")));
  }
  if (const auto wrong =
          data.job().best_known.empty() ? ReportTable{} : hold_against_known(data).contradictions;
      !wrong.rows.empty()) {
    const std::vector<std::string>& first = wrong.rows[0].keys;
    warnings.push_back(
        fmt::format("The best known values are contradicted by {}, so one or the other is wrong. "
                    "The first is {} on {}, which {}.",
                    count_text(std::ssize(wrong.rows), "row"), first[2], first[0], first[1]));
  }
  const auto rows = static_cast<std::int64_t>(file.rows(ResultsFile::Rows::current));
  if (rows < data.planned_runs()) {
    warnings.push_back(fmt::format("The job is unfinished: {} of its {} are done.",
                                   count_text(rows), count_text(data.planned_runs(), "run")));
  }
  if (std::error_code unreadable; exists(journal_path(file.path()), unreadable)) {
    warnings.emplace_back(launch_warning);
  }
  std::set<std::string> models;
  for (const Launch& launch : file.launches()) models.insert(launch.cpu_model);
  if (models.size() > 1 || (!models.empty() && models.begin()->find("; ") != std::string::npos)) {
    warnings.push_back(
        fmt::format("Times come from different CPU models: {}.", join(models, "; ")));
  }
  if (std::ranges::any_of(file.launches(), &Launch::oversubscribed)) {
    warnings.emplace_back(
        "Some times come from oversubscribed cores: a host had too few cores for its ranks.");
  }
  return warnings;
}

}  // namespace fairgrid
