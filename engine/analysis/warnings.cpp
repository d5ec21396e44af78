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

std::string labels_text(const Job& job, const std::set<std::size_t>& entries) {
  constexpr std::size_t most_shown = 5;
  std::vector<std::string> labels;
  for (const std::size_t entry : entries) {
    if (labels.size() <= most_shown)
      labels.push_back(labels.size() < most_shown ? job.entries[entry].label : "others");
  }
  return labels.empty() ? "-" : join(labels, ", ");
}

std::string ruling_text(const Job& job, const Dataset::Dispute& dispute) {
  if (dispute.truth == Conclusion::none) return "nothing shows who is right, so no verdict counts";
  const bool is_yes = dispute.truth == Conclusion::yes;
  const std::set<std::size_t>& wrong = is_yes ? dispute.noes : dispute.ayes;
  std::vector<std::string> parts;
  if (!wrong.empty()) parts.push_back(labels_text(job, wrong) + " ranks as failed");
  if (dispute.expected != Conclusion::none && dispute.expected != dispute.truth)
    parts.emplace_back("'expected' is wrong");
  return join(parts, ", and ");
}

std::string dispute_warning(const Dataset& data) {
  const Job& job = data.job();
  const Dataset::Dispute& first = data.disputes().front();
  std::vector<std::string> sides;
  if (!first.ayes.empty())
    sides.push_back(labels_text(job, first.ayes) +
                    (job.is_decision ? " says yes" : " has a solution"));
  if (!first.noes.empty())
    sides.push_back(labels_text(job, first.noes) +
                    (job.is_decision ? " says no" : " says infeasible"));
  if (first.expected != Conclusion::none)
    sides.push_back(data.key_text(first.instance, expected_tag) + " is expected");
  return fmt::format("Verdicts disagree on {}. On {}, {}: {}.",
                     count_text(std::ssize(data.disputes()), "instance"),
                     data.instance_text(first.instance), join(sides, ", but "),
                     ruling_text(job, first));
}

bool any_run(const Dataset& data, std::size_t entry,
             const std::function<bool(std::size_t)>& holds) {
  for (std::size_t instance = 0; instance < data.instances(); ++instance) {
    for (auto [run, end] = data.runs(instance, entry); run < end; ++run) {
      if (data.status(run) && holds(run)) return true;
    }
  }
  return false;
}

void warn_of_absent_figures(const Dataset& data, std::vector<std::string>& warnings) {
  const Job& job = data.job();
  const auto is_sound = [&](std::size_t run) { return !is_failure(*data.status(run)); };
  const auto has_solution = [&](std::size_t run) {
    return !std::isnan(data.column("objective")[run]) || data.conclusion(run) == Conclusion::yes;
  };
  std::map<std::string, std::set<std::size_t>> silent;
  for (std::size_t index = 0; index < job.entries.size(); ++index) {
    const Entry& entry = job.entries[index];
    // An algorithm in our process may have metrics that only some of its settings yield.
    if (!entry.has_own_process() || !any_run(data, index, is_sound)) continue;
    for (const LinePattern& pattern : entry.output.patterns) {
      if (!data.remarks(index).patterns.contains(pattern.name))
        silent[fmt::format("The pattern '{}' never matches", pattern.name)].insert(index);
    }
    if (!any_run(data, index, has_solution)) continue;
    std::vector<std::string> declared = entry.metrics;
    if (job.own) declared.insert(declared.end(), job.own->metrics.begin(), job.own->metrics.end());
    for (const std::string& metric : declared) {
      if (!data.remarks(index).metrics.contains(metric) && !entry.output.has_pattern(metric))
        silent[fmt::format("The metric '{}' is declared, but never appears", metric)].insert(index);
    }
  }
  for (const auto& [sentence, entries] : silent)
    warnings.push_back(fmt::format("{} for {}.", sentence, labels_text(job, entries)));
}

/// A few such runs among many are a hiccup of the host, and say nothing of the study.
void warn_of_starved_runs(const Dataset& data, std::vector<std::string>& warnings) {
  constexpr double least_share_of_a_core = 0.6;
  constexpr double least_wait_seconds = 0.1;
  const Job& job = data.job();
  if (!job.limits.seconds || job.limits.cpu_seconds) return;
  const std::vector<double>& walls = data.column("wall_seconds");
  const std::vector<double>& cpus = data.column("cpu_seconds");
  std::map<std::size_t, std::int64_t> counts;
  for (std::size_t entry = 0; entry < job.entries.size(); ++entry) {
    std::int64_t count = 0;
    double starved_seconds = 0;
    double all_seconds = 0;
    for (std::size_t instance = 0; instance < data.instances(); ++instance) {
      for (auto [run, end] = data.runs(instance, entry); run < end; ++run) {
        if (!data.status(run) || is_failure(*data.status(run))) continue;
        all_seconds += walls[run];
        if (cpus[run] >
            std::min(least_share_of_a_core * walls[run], walls[run] - least_wait_seconds))
          continue;
        ++count;
        starved_seconds += walls[run];
      }
    }
    if (starved_seconds > all_seconds / 10) counts[entry] = count;
  }
  if (counts.empty()) return;
  warnings.push_back(fmt::format(
      "Under a limit of wall time, {} got much less CPU time than that: they waited, or shared a "
      "core. limits.cpu counts CPU time instead.",
      runs_text(job, counts)));
}

void warn_of_mixed_versions(const Dataset& data, std::vector<std::string>& warnings) {
  for (std::size_t entry = 0; entry < data.job().entries.size(); ++entry) {
    if (const std::set<std::string>& versions = data.remarks(entry).versions; versions.size() > 1) {
      warnings.push_back(fmt::format("The rows of {} come from different versions: {}.",
                                     data.job().entries[entry].label, join(versions, "; ")));
    }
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

std::vector<std::string> wrong_answers(const Dataset& data) {
  std::vector<std::string> warnings;
  if (!data.disputes().empty()) warnings.push_back(dispute_warning(data));
  if (!data.disproofs().empty()) warnings.push_back(disproof_warning(data));
  return warnings;
}

ReportTable dispute_table(const Dataset& data) {
  const Job& job = data.job();
  ReportTable table{"Verdicts that disagree",
                    {"instance", "expected", job.is_decision ? "yes" : "a solution",
                     job.is_decision ? "no" : "infeasible", "ruling"}};
  for (const Dataset::Dispute& dispute : data.disputes()) {
    table.rows.push_back(
        {{data.instance_text(dispute.instance), data.key_text(dispute.instance, expected_tag),
          labels_text(job, dispute.ayes), labels_text(job, dispute.noes),
          ruling_text(job, dispute)}});
  }
  return table;
}

std::vector<std::string> differences_between(std::span<const ResultsFile> files) {
  std::set<
      std::tuple<std::optional<double>, std::optional<double>, std::optional<std::int64_t>, int>>
      limits;
  std::set<std::string> models;
  for (const ResultsFile& file : files) {
    const Limits& own = file.job().limits;
    limits.emplace(own.seconds, own.cpu_seconds, own.bytes, own.cores);
    for (const Launch& launch : file.launches()) models.insert(launch.cpu_model);
  }
  std::vector<std::string> warnings;
  if (limits.size() > 1) {
    warnings.emplace_back(
        "The files have different limits. Each run counts under its own, and penalties follow the "
        "longest; --at shows all as of one time.");
  }
  if (models.size() > 1)
    warnings.push_back("The files' times come from different CPU models: " + join(models, "; ") +
                       '.');
  return warnings;
}

std::vector<std::string> warnings_on_rows(const Dataset& data) {
  std::vector<std::string> warnings = wrong_answers(data);
  if (!data.late_runs().empty()) {
    warnings.push_back(fmt::format(
        "The last answer came late in {}: after the time limit and its allowance. Such an answer "
        "counts in no table; limits.allowance widens the allowance.",
        runs_text(data.job(), data.late_runs())));
  }
  warn_of_absent_figures(data, warnings);
  warn_of_mixed_versions(data, warnings);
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
  warn_of_starved_runs(data, warnings);
  if (std::ranges::any_of(file.launches(), &Launch::oversubscribed)) {
    warnings.emplace_back(
        "Some times come from oversubscribed cores: a host had too few cores for its ranks.");
  }
  return warnings;
}

}  // namespace fairgrid
