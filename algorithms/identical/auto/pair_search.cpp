#include "algorithms/identical/auto/pair_search.hpp"

#include <cmath>

namespace fairgrid::identical {

bool PairSearch::suits(const Instance& instance) {
  constexpr int most_jobs_in_all = 700;
  constexpr int most_jobs_a_machine = 8;
  return instance.jobs() <=
         std::min<Size>(most_jobs_in_all, Size{most_jobs_a_machine} * instance.machines);
}

PairSearch::PairSearch(const Instance& instance, Target target, SolutionView machine_of,
                       int cut_rounds, Stop stop)
    : jobs_(instance),
      machines_(instance.machines),
      cut_rounds_(cut_rounds),
      pricer_(jobs_, target) {
  std::vector<Pattern> patterns = jobs_.patterns_in(machine_of, target);
  if (patterns.empty()) patterns = jobs_.patterns_in(Solution(instance.jobs()), target);
  if (patterns.empty()) return;  // Even all jobs together fall short.
  open_.push_back({{jobs_, std::move(patterns), machines_, pricer_, stop}, cut_rounds});
}

/// Takes the most used patterns, as far as their bundles last.
std::optional<Solution> PairSearch::rounded(const BundleLp& lp) const {
  const Target target = pricer_.target();
  std::vector<PatternLp::Use> uses = lp.uses();
  std::ranges::stable_sort(uses, std::greater(), &PatternLp::Use::amount);
  Stock left = lp.bundles().stock;
  std::vector<Pattern> filled;
  for (const auto [amount, pattern] : uses) {
    for (auto copies = std::lround(amount); copies > 0 && std::ssize(filled) < machines_;
         --copies) {
      Pattern& jobs = filled.emplace_back();
      for (const int kind : *pattern) {
        if (left.counts[kind] == 0) continue;
        --left.counts[kind];
        const Pattern& more = lp.bundles().kinds[kind].jobs;
        jobs.insert(jobs.end(), more.begin(), more.end());
      }
      if (!target.met_by(jobs_.load(jobs))) return std::nullopt;
    }
  }
  if (target.covering() ? std::ssize(filled) < machines_ : left.total() > 0) return std::nullopt;
  return jobs_.schedule_of(filled);
}

/// Both sides change the LP most if it is unsure of the pair, and even its smaller bundle is large.
/// A pair that is always together serves only if no other does.
std::optional<PairSearch::Pair> PairSearch::pair_to_branch_on(const BundleLp& lp) const {
  const std::vector<Size>& sizes = lp.bundles().stock.sizes;
  std::optional<Pair> chosen;
  double highest = -1;
  for (const auto& [pair, amount] : affinities_in(lp.uses())) {
    const double part = amount - std::floor(amount);
    const auto smaller = static_cast<double>(std::min(sizes[pair.first], sizes[pair.second]));
    const double merit = smaller * part * (1 - part);
    if (merit > highest) std::tie(highest, chosen) = std::pair(merit, pair);
  }
  return chosen;
}

void PairSearch::branch() {
  const std::optional<Pair> pair = pair_to_branch_on(open_.back().lp);
  if (!pair) {
    is_complete_ = false;
    open_.pop_back();
    return;
  }
  Node& apart = open_.back();
  apart.cut_rounds = std::min(cut_rounds_, 1);
  open_.emplace_back(apart).lp.merge(pair->first, pair->second);
  apart.lp.separate(pair->first, pair->second);
}

SearchResult PairSearch::advance(Budget& budget) {
  constexpr int cuts_a_round = 20;
  while (!open_.empty() && !budget.exhausted()) {
    Node& node = open_.back();
    const Decision decision = node.lp.solve(budget);
    if (decision == Decision::unfinished && !node.lp.has_failed()) break;
    if (decision != Decision::found) {
      is_complete_ = is_complete_ && decision == Decision::refuted;
      open_.pop_back();
      continue;
    }
    if (auto schedule = rounded(node.lp)) return {Decision::found, std::move(*schedule)};
    if (node.cut_rounds-- > 0) {
      const auto cuts = broken_cuts(node.lp.uses(), node.lp.bundles().stock, cuts_a_round, budget);
      if (!cuts.empty()) {
        node.lp.add_cuts(cuts);
        continue;
      }
    }
    ++nodes_searched_;
    budget.spend(2000 * jobs_.kinds());
    branch();
  }
  return {open_.empty() && is_complete_ ? Decision::refuted : Decision::unfinished};
}

}  // namespace fairgrid::identical
