#include "algorithms/balance/auto/pattern_search.hpp"

#include <cmath>

#include "algorithms/balance/auto/regroup.hpp"

namespace fairgrid::balance {
namespace {

constexpr int most_lp_items = 2000;
constexpr int items_left_to_cover = 40;
/// How often a dive may pass over the LP's first choice.
constexpr int most_discrepancies = 3;

class PatternSearch {
 public:
  using Node = PatternLp::Node;
  using Column = PatternLp::Column;

  PatternSearch(const Model& model, const Limits& limits, PatternMemory& memory, Stop stop)
      : model_(model), limits_(limits), lp_(model, limits, memory, stop) {}

  SearchResult search(PatternPlan plan, Budget& budget) {
    const Node root = lp_.root();
    if (const Decision decision = lp_.solve(root, budget); decision != Decision::found)
      return {decision};
    if (plan.stops_at_root) return {};
    const bool can_branch = lp_.classes().size() > 1;
    {
      Budget part = budget.part(can_branch ? budget.left() / 3 : budget.left());
      Node start = root;
      if (limits_.most_used) start.machines = std::min(root.machines, plan.first_machines);
      if (dive(start, can_branch ? 1 : most_discrepancies, root.machines - start.machines, part))
        return {Decision::found, std::move(found_)};
    }
    if (!can_branch) return {};
    const Decision decision = branch(root, budget);
    return {decision, std::move(found_)};
  }

 private:
  /// False if it does not go with what is fixed.
  bool fix(const Column& column, Node& node) const {
    const auto is_free = [&](int item) { return node.machine_of[item] == no_machine; };
    if (node.unused[column.kind] == 0 || node.machines == 0 || lp_.moves_of(column) > node.moves ||
        !std::ranges::all_of(column.items, is_free))
      return false;
    const std::vector<int>& machines = lp_.classes()[column.kind];
    const int machine = machines[machines.size() - node.unused[column.kind]--];
    for (const int item : column.items) node.machine_of[item] = machine;
    node.moves -= lp_.moves_of(column);
    --node.machines;
    return true;
  }

  Decision finish(const Node& node, Budget& budget) {
    std::vector<int> items;
    for (int item = 0; item < model_.size(); ++item) {
      if (node.machine_of[item] == no_machine) items.push_back(item);
    }
    found_ = node.machine_of;
    if (items.empty()) return meets(model_, limits_, found_) ? Decision::found : Decision::refuted;
    if (items.size() > items_left_to_cover) return Decision::unfinished;
    std::vector<int> machines;
    for (std::size_t kind = 0; kind < node.unused.size(); ++kind) {
      const std::vector<int>& all = lp_.classes()[kind];
      machines.insert(machines.end(), all.end() - node.unused[kind], all.end());
    }
    if (machines.empty() || node.machines == 0) return Decision::refuted;
    Limits rest = limits_;
    rest.moves = node.moves;
    if (rest.most_used) rest.most_used = node.machines;
    Budget part = budget.part(std::min<std::int64_t>(budget.left() / 8, 2'000'000));
    return split_exactly(model_, rest, items, machines, found_, part);
  }

  bool dive(const Node& node, int discrepancies, int spare_machines, Budget& budget) {
    Decision decision = finish(node, budget);
    if (decision == Decision::found) return true;
    if (decision == Decision::unfinished && !budget.exhausted()) decision = lp_.solve(node, budget);
    if (decision == Decision::refuted && spare_machines > 0) {
      Node wider = node;
      ++wider.machines;
      return dive(wider, discrepancies, spare_machines - 1, budget);
    }
    if (decision != Decision::found) return false;
    const auto columns = lp_.solution();
    for (int passed = 0; passed <= discrepancies && passed < std::ssize(columns); ++passed) {
      Node child = node;
      if (!fix(columns[passed].second, child)) continue;
      for (const auto& [value, column] : columns) {
        if (passed == 0 && value > 0.9) fix(column, child);
      }
      if (dive(child, discrepancies - passed, spare_machines, budget)) return true;
    }
    return false;
  }

  /// The item and class whose share is furthest from whole, with large items first.
  [[nodiscard]] std::optional<std::pair<int, int>> most_divided(const Node& node) const {
    const auto classes = static_cast<int>(lp_.classes().size());
    std::vector<double> shares(static_cast<std::size_t>(model_.size()) * classes);
    for (const auto& [value, column] : lp_.solution()) {
      for (const int item : column.items) shares[item * classes + column.kind] += value;
    }
    std::optional<std::pair<int, int>> best;
    double highest = 0;
    for (int item = 0; item < model_.size(); ++item) {
      const auto open =
          std::ranges::count_if(node.banned, [&](const auto& banned) { return !banned[item]; });
      for (int kind = 0; kind < classes && open > 1; ++kind) {
        const double share = shares[item * classes + kind];
        const double doubt = std::min(share, 1 - share);
        const double score = doubt * static_cast<double>(model_.work(item) + 1);
        if (doubt < 1e-4 || score <= highest) continue;
        highest = score;
        best = {item, kind};
      }
    }
    return best;
  }

  Decision branch(const Node& node, Budget& budget) {
    if (budget.exhausted()) return Decision::unfinished;
    if (const Decision decision = lp_.solve(node, budget); decision != Decision::found)
      return decision;
    const auto divided = most_divided(node);
    if (!divided) return dive(node, 1, 0, budget) ? Decision::found : Decision::unfinished;
    const auto [item, kind] = *divided;
    Node child = node;
    for (int other = 0; other < std::ssize(child.banned); ++other)
      child.banned[other][item] = other != kind;
    const Decision there = branch(child, budget);
    if (there == Decision::found) return there;
    child = node;
    child.banned[kind][item] = true;
    return std::max(there, branch(child, budget));
  }

  const Model& model_;
  const Limits& limits_;
  PatternLp lp_;
  Solution found_;
};

}  // namespace

SearchResult search_patterns(const Model& model, const Limits& asked, const Limits& narrowed,
                             PatternPlan plan, PatternMemory& memory, Budget& budget) {
  if (model.size() > most_lp_items || model.machines > most_lp_items ||
      model.total(count_dimension) > 50 * most_lp_items)
    return {};
  // Lower limits make pricing harder, so those that only follow from the others are left out.
  Limits limits = narrowed;
  for (int machine = 0; machine < model.machines; ++machine) {
    for (int dimension = 0; dimension < model.dimensions; ++dimension) {
      if (asked.least[machine][dimension] == 0) limits.least[machine][dimension] = 0;
    }
  }
  return PatternSearch(model, limits, memory, budget.stop()).search(plan, budget);
}

}  // namespace fairgrid::balance
