#include "algorithms/fair_allocation/auto/prover.hpp"

#include <array>
#include <numeric>

namespace fairgrid::fair_allocation {
namespace {

/// With fewer jobs a machine, the assignment LP is too weak to get any of the work. With more, it
/// gets two thirds, as long patterns are slow to generate.
constexpr int few_jobs_a_machine = 5;
constexpr int many_jobs_a_machine = 10;
/// Bisection at the root ends at this share of the gap, or of the bound.
constexpr double precision_in_gaps = 0.1;
constexpr double finest_precision = 1e-4;
/// Dives aim at these shares of the gap in turn, and take one more detour after each full turn.
constexpr std::array<double, 4> dive_aims{0.5, 0.999, 0.25, 0};
constexpr int most_detours = 3;

}  // namespace

Decision Prover::examine_root(Relaxation& relaxation, double score, Budget& budget) {
  const Quotas quotas(kinds_, score);
  Node root(quotas);
  const Decision decision = root.settle() ? relaxation.examine(root, budget) : Decision::refuted;
  if (decision == Decision::refuted) incumbent_.tighten(score);
  return decision;
}

/// The incumbent is often optimal, so its score comes first. Bisection follows.
void Prover::lower_bound(Relaxation& relaxation, Progress& progress, Budget& budget) {
  while (working(budget)) {
    const double bound = incumbent_.bound();
    double score = incumbent_.just_above();
    if (progress.surviving >= score) {
      const double precision =
          std::max(precision_in_gaps * (bound - score), finest_precision * bound);
      if (bound - progress.surviving <= precision) return;
      score = std::midpoint(progress.surviving, bound);
      // No machine can have a score between these two, so the question is the same.
      if (attainable_score(*kinds_.instance, score) <= progress.surviving) {
        progress.surviving = score;
        continue;
      }
    }
    if (examine_root(relaxation, score, budget) == Decision::found) progress.surviving = score;
  }
}

void Prover::search_tree(Relaxation& relaxation, Progress& progress, Budget& budget) {
  while (working(budget)) {
    const double score = incumbent_.just_above();
    if (!progress.tree || progress.tree->score() != score) progress.tree.emplace(kinds_, score);
    const SearchResult result = progress.tree->advance(relaxation, budget);
    if (result.decision == Decision::refuted) incumbent_.tighten(score);
    if (result.decision != Decision::found || !incumbent_.offer(result.solution)) return;
  }
}

void Prover::dive_for_solutions(Budget&& budget) {
  constexpr int aims = std::ssize(dive_aims);
  while (working(budget)) {
    const double lowest = incumbent_.just_above();
    const Quotas quotas(kinds_,
                        lowest + (incumbent_.bound() - lowest) * dive_aims[failed_dives_ % aims]);
    const int detours = std::min(1 + failed_dives_ / aims, most_detours);
    const auto found = dive(Node(quotas), patterns_, detours, random_, budget);
    if (!found || !incumbent_.offer(*found)) ++failed_dives_;
  }
}

void Prover::work(Budget& budget) {
  const int jobs_a_machine = kinds_.instance->jobs() / kinds_.machines();
  if (jobs_a_machine >= few_jobs_a_machine) {
    Budget part = budget.part(budget.left() / 6 * (jobs_a_machine >= many_jobs_a_machine ? 4 : 1));
    lower_bound(assignments_, by_assignments_, part);
    search_tree(assignments_, by_assignments_, part);
  }
  lower_bound(patterns_, by_patterns_, budget);
  dive_for_solutions(budget.part(budget.left() / 2));
  search_tree(patterns_, by_patterns_, budget);
}

}  // namespace fairgrid::fair_allocation
