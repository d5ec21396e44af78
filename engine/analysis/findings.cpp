#include "engine/analysis/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "engine/analysis/comparison.hpp"
#include "io/render/times.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

using Sentences = std::vector<std::string>;

/// An algorithm's means over the instances that all share.
struct Standing {
  std::string label;
  double gap = 0;
  double proven = 0;
  double seconds = 0;
};

/// By gap, then by proofs, then by time.
std::vector<Standing> standings_of(const Dataset& data, const Scores& gaps) {
  const std::vector<double>& proofs = data.column("optimal");
  const std::vector<double>& times = data.column("cpu_seconds");
  std::vector<Standing> standings;
  for (std::size_t column = 0; column < gaps.entries.size(); ++column) {
    const std::optional<Estimate> gap = summarise("mean", gaps.shared(column));
    if (!gap) return {};
    Standing standing{data.job().entries[gaps.entries[column]].label, gap->value};
    double runs = 0;
    for (std::size_t index = 0; index < gaps.instances.size(); ++index) {
      if (!gaps.is_shared(index)) continue;
      for (auto [run, end] = data.runs(gaps.instances[index], gaps.entries[column]); run < end;
           ++run) {
        standing.proven += 100 * proofs[run];
        standing.seconds += times[run];
        ++runs;
      }
    }
    standing.proven /= runs;
    standing.seconds /= runs;
    standings.push_back(standing);
  }
  std::ranges::stable_sort(standings, {}, [](const Standing& one) {
    return std::tuple(one.gap, -one.proven, one.seconds);
  });
  return standings;
}

/// Nothing short of all shows as 100%.
std::string percent_text(double percent) {
  if (percent >= 1000) return fmt::format("{:.0f}%", percent);
  return percent > 99.9 && percent < 100 ? "over 99.9%" : fmt::format("{:.3g}%", percent);
}

/// The two were picked for their results, so the verdict allows for every pair that could have
/// been.
std::string how_surely(const Comparison& duel, const char* ahead, const char* behind,
                       std::size_t algorithms) {
  const std::size_t pairs = algorithms * (algorithms - 1) / 2;
  const double corrected = duel.p_value * static_cast<double>(pairs);
  const char* verdict = duel.effect_size <= 0 ? "so its lead is not sure"
                        : corrected < 0.001   ? "which is very unlikely to be chance"
                        : corrected < 0.05    ? "which is unlikely to be chance"
                        : duel.p_value < 0.05 ? "which among so many algorithms may be chance"
                                              : "which may be chance";
  return fmt::format("It is {} than {} on {} of {} and {} on {}, {} (Wilcoxon's p {}).", ahead,
                     duel.second, count_text(duel.wins),
                     count_text(duel.wins + duel.ties + duel.losses, "instance"), behind,
                     duel.losses == 0 ? "none" : count_text(duel.losses), verdict,
                     duel.p_value < 0.001 ? "< 0.001" : fmt::format("= {:.2g}", duel.p_value));
}

Sentences lead_of(const Dataset& data, const std::vector<Standing>& standings) {
  const Standing& first = standings[0];
  const Standing& second = standings[1];
  const auto duel = [&](const char* metric) {
    return compare(data, first.label, second.label, metric);
  };
  if (first.gap != second.gap) {
    return {
        fmt::format("{} finds the best solutions: its mean gap to the best is {}, against {} for "
                    "the runner-up, {}.",
                    first.label, percent_text(first.gap), percent_text(second.gap), second.label),
        how_surely(duel("objective"), "better", "worse", standings.size())};
  }
  const std::string tie =
      fmt::format("{} and {} tie for the best solutions", first.label, second.label);
  if (first.proven != second.proven) {
    return {fmt::format("{}, and {} proves more of them optimal: {} against {}.", tie, first.label,
                        percent_text(first.proven), percent_text(second.proven)),
            how_surely(duel("proven"), "better at that", "worse", standings.size())};
  }
  return {fmt::format("{}, and {} takes less time: {} against {} on average.", tie, first.label,
                      time_text(first.seconds), time_text(second.seconds)),
          how_surely(duel("time"), "faster", "slower", standings.size())};
}

}  // namespace

Sentences findings_of(const Dataset& data) {
  const Scores gaps = score(data, {.metric = "gap"});
  const std::vector<Standing> standings = standings_of(data, gaps);
  Sentences sentences;
  if (standings.empty()) {
    sentences.emplace_back(
        "No algorithm can be called best: there is no instance on which all have a solution.");
  } else {
    if (standings.size() > 1) sentences = lead_of(data, standings);
    const Standing& first = standings[0];
    sentences.push_back(fmt::format(
        "{} proves {} of its solutions optimal, and takes {} of CPU time a run.", first.label,
        first.proven == 0     ? "none"
        : first.proven == 100 ? "all"
                              : percent_text(first.proven),
        time_text(first.seconds)));
  }
  // What was left out may have been the leader's failures.
  sentences.insert(sentences.end(), gaps.notes.begin(), gaps.notes.end());
  return sentences;
}

}  // namespace fairgrid
