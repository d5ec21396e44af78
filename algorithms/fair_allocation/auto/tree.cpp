// Orbital branching (Ostrowski, Linderoth, Rossi and Smriglio): either one machine takes at least
// so many jobs of a kind, or no machine of its orbit does.
#include "algorithms/fair_allocation/auto/tree.hpp"

#include <algorithm>
#include <cmath>

#include "algorithms/search/sorting.hpp"

namespace fairgrid::fair_allocation {
namespace {

constexpr double whole_tolerance = 1e-6;
constexpr std::int64_t settling_work_for_a_pair = 15;
/// A dive takes a pattern's weight as up to this share higher, so that dives differ.
constexpr double dive_noise = 0.3;

struct Split {
  int machine = no_machine;
  int kind = 0;
  int copies = 0;
  /// Positive only if the amount is fractional.
  double promise = -unbounded;
};

/// The pair whose amount is furthest from whole, weighted by its share of the quota. If all are
/// whole, an open one that the relaxation uses.
Split choose_split(const Node& node, const std::vector<double>& amounts) {
  Split best;
  for (int machine = 0; machine < node.kinds().machines(); ++machine) {
    const auto quota = static_cast<double>(node.quotas().quotas[machine]);
    for (int kind = 0; kind < node.kinds().count(); ++kind) {
      if (node.open(machine, kind) <= 0) continue;
      const int least = node.least(machine, kind);
      const double amount = std::fmin(std::fmax(amounts[node.kinds().pair(machine, kind)], least),
                                      node.most(machine, kind));
      const double fraction = std::abs(amount - std::round(amount));
      const double share = static_cast<double>(node.benefit(machine, kind)) / quota;
      const double unused = amount > least + whole_tolerance ? 1 : 2;
      const double promise = fraction > whole_tolerance ? fraction * share : share - unused;
      if (promise <= best.promise) continue;
      best = {machine, kind,
              std::max(least + 1, static_cast<int>(std::ceil(amount - whole_tolerance))), promise};
    }
  }
  return best;
}

Node rounded_down(Node node, const std::vector<double>& amounts) {
  for (int machine = 0; machine < node.kinds().machines(); ++machine) {
    for (int kind = 0; kind < node.kinds().count(); ++kind) {
      const double amount = amounts[node.kinds().pair(machine, kind)] + whole_tolerance;
      if (amount >= 1)
        node.require(machine, kind, static_cast<int>(std::fmin(amount, node.most(machine, kind))));
    }
  }
  return node;
}

}  // namespace

void Tree::branch(const std::vector<double>& amounts) {
  const Split split = choose_split(open_.back(), amounts);
  // The relaxation has fixed every pair, so settling will decide the node.
  if (split.machine == no_machine) return;
  Node with = open_.back();
  with.require(with.first_in_orbit(split.machine), split.kind, split.copies);
  open_.back().limit_orbit(split.machine, split.kind, split.copies - 1);
  open_.push_back(std::move(with));
}

SearchResult Tree::advance(Relaxation& relaxation, Budget& budget) {
  while (!open_.empty()) {
    if (!budget.spend(2 * settling_work_for_a_pair * quotas_.kinds.pairs())) return {};
    Node& node = open_.back();
    const bool is_possible = node.settle();
    if (is_possible && node.solved()) return {Decision::found, node.solution()};
    const Decision decision = is_possible ? relaxation.examine(node, budget) : Decision::refuted;
    if (decision == Decision::unfinished) return {};
    if (decision == Decision::refuted) {
      open_.pop_back();
      continue;
    }
    Node rounded = rounded_down(node, relaxation.amounts());
    if (rounded.settle() && rounded.solved()) return {Decision::found, rounded.solution()};
    branch(relaxation.amounts());
  }
  return {Decision::refuted};
}

std::optional<Solution> dive(Node node, PatternRelaxation& relaxation, int detours, Random& random,
                             Budget& budget) {
  if (!budget.spend(settling_work_for_a_pair * node.kinds().pairs()) || !node.settle())
    return std::nullopt;
  if (node.solved()) return node.solution();
  if (relaxation.examine(node, budget) != Decision::found) return std::nullopt;
  const std::vector<PatternRelaxation::Use> used = relaxation.used();
  std::vector<Keyed> keyed(used.size());
  for (int index = 0; index < std::ssize(used); ++index) {
    keyed[index] = {-used[index].weight * random.real(1, 1 + dive_noise), index};
  }
  for (const int index : sorted_by_key(std::move(keyed), {})) {
    const Pattern& pattern = used[index].pattern;
    Node child = node;
    const int machine = node.first_in_orbit(pattern.machine);
    for (const auto [kind, copies] : pattern.entries) child.require(machine, kind, copies);
    if (auto found = dive(std::move(child), relaxation, detours, random, budget)) return found;
    if (--detours < 0 || budget.exhausted()) break;
  }
  return std::nullopt;
}

}  // namespace fairgrid::fair_allocation
