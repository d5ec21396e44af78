#include "algorithms/fair_allocation/auto/assignment_relaxation.hpp"

#include <algorithm>
#include <cmath>

namespace fairgrid::fair_allocation {
namespace {

/// Smaller shares of a room or a quota are left out of the LP, since they can make Clp abort.
constexpr double smallest_share = 1e-6;
/// Relative to the terms of a sum, far more than its rounding error.
constexpr double sum_margin = 1e-11;
/// A larger knapsack would take longer than the LP.
constexpr Units most_knapsack_cells = 200'000;

int load_row(int machine) { return 2 * machine; }
int quota_row(int machine) { return 2 * machine + 1; }

/// What a unit of benefit and a unit of work are worth on one machine.
struct UnitPrices {
  double benefit = 0;
  double work = 0;
};

/// The Lagrangian relaxation of the rooms and quotas: each job goes where it gains most.
class Valuation {
 public:
  Valuation(const Node& node, std::vector<UnitPrices> prices)
      : prices_(std::move(prices)), margins_(node.kinds().count()) {
    double magnitude = 0;
    for (int machine = 0; machine < std::ssize(prices_); ++machine) {
      const double supply = prices_[machine].work * static_cast<double>(node.room(machine));
      const double demand = prices_[machine].benefit * static_cast<double>(node.missing(machine));
      surplus_ += supply - demand;
      magnitude += supply + demand;
    }
    double gains = 0;
    for (int kind = 0; kind < node.kinds().count(); ++kind) gains += hand_out(node, kind);
    surplus_ += gains + sum_margin * (magnitude + gains);
  }

  [[nodiscard]] bool refutes() const { return surplus_ < 0; }

  /// No solution departs from the best choices by more than the surplus pays for.
  void narrow(Node& node) const {
    const Node before = node;
    for (int machine = 0; machine < std::ssize(prices_); ++machine) {
      for (int kind = 0; kind < node.kinds().count(); ++kind) {
        const int open = before.open(machine, kind);
        if (open == 0) continue;
        const double loss_by_taking = margins_[kind].last_taken - gain(before, machine, kind);
        const double loss_by_leaving = gain(before, machine, kind) - margins_[kind].first_refused;
        if (loss_by_taking * open > surplus_) {
          node.limit_orbit(
              machine, kind,
              before.least(machine, kind) + static_cast<int>(surplus_ / loss_by_taking));
        } else if (loss_by_leaving * open > surplus_) {
          node.require_of_orbit(
              machine, kind,
              before.most(machine, kind) - static_cast<int>(surplus_ / loss_by_leaving));
        }
      }
    }
  }

  /// Merges the machines into one knapsack of whole jobs, which must be worth all that is missing.
  [[nodiscard]] bool merged_knapsack_refutes(const Node& node, Budget& budget) const {
    const Units most_room = most_knapsack_cells / node.kinds().instance->jobs();
    Units room = 0;
    double demand = 0;
    for (int machine = 0; machine < std::ssize(prices_); ++machine) {
      if (node.missing(machine) == 0) continue;
      room += node.room(machine);
      if (room > most_room) return false;
      demand += prices_[machine].benefit * static_cast<double>(node.missing(machine));
    }
    std::vector<double> best(room + 1);
    for (int kind = 0; kind < node.kinds().count(); ++kind) {
      const auto [work, worth] = at_its_best(node, kind);
      for (int copy = 0; worth > 0 && copy < node.left(kind); ++copy) {
        for (Units cell = room; cell >= work; --cell) {
          best[cell] = std::max(best[cell], best[cell - work] + worth);
        }
        budget.spend(room);
      }
    }
    return best.back() * (1 + sum_margin) < demand;
  }

 private:
  /// The gains on either side of the point at which a kind's jobs run out, or 0.
  struct Margin {
    double last_taken = 0;
    double first_refused = 0;
  };

  [[nodiscard]] double gain(const Node& node, int machine, int kind) const {
    return prices_[machine].benefit * static_cast<double>(node.benefit(machine, kind)) -
           prices_[machine].work * static_cast<double>(node.work(machine, kind));
  }

  double hand_out(const Node& node, int kind) {
    offers_.clear();
    for (int machine = 0; machine < std::ssize(prices_); ++machine) {
      const int open = node.open(machine, kind);
      if (open > 0 && gain(node, machine, kind) > 0)
        offers_.emplace_back(gain(node, machine, kind), open);
    }
    std::ranges::sort(offers_, std::greater{});
    double total = 0;
    int left = node.left(kind);
    for (const auto& [each, open] : offers_) {
      const int taken = std::min(open, left);
      total += each * taken;
      left -= taken;
      if (taken > 0 && left == 0) margins_[kind].last_taken = each;
      if (taken == open) continue;
      margins_[kind].first_refused = each;
      break;
    }
    return total;
  }

  /// A kind's least work and highest worth, among the machines that may take it.
  [[nodiscard]] std::pair<Units, double> at_its_best(const Node& node, int kind) const {
    Units work = std::numeric_limits<Units>::max();
    double worth = 0;
    for (int machine = 0; machine < std::ssize(prices_); ++machine) {
      if (node.open(machine, kind) == 0) continue;
      work = std::min(work, node.work(machine, kind));
      worth = std::max(worth,
                       prices_[machine].benefit * static_cast<double>(node.benefit(machine, kind)));
    }
    return {work, worth};
  }

  std::vector<UnitPrices> prices_;
  std::vector<Margin> margins_;
  std::vector<std::pair<double, int>> offers_;
  double surplus_ = 0;
};

double room_scale(const Kinds& kinds, int machine) {
  return static_cast<double>(std::max<Units>(1, kinds.rooms[machine]));
}

}  // namespace

void AssignmentRelaxation::build(const Quotas& quotas, Stop stop) {
  const Kinds& kinds = quotas.kinds;
  LinearModel model{.sense = Sense::maximise};
  model.variables.resize(kinds.pairs());
  const int lowest_share = model.add_variable({.cost = 1});
  for (int machine = 0; machine < kinds.machines(); ++machine) {
    LinearModel::Constraint load{.highest = 1};
    LinearModel::Constraint quota{.terms = {{lowest_share, -1}}, .lowest = 0};
    for (int kind = 0; kind < kinds.count(); ++kind) {
      const int pair = kinds.pair(machine, kind);
      const double work = static_cast<double>(kinds.work[pair]) / room_scale(kinds, machine);
      const double benefit =
          static_cast<double>(quotas.benefits[pair]) / static_cast<double>(quotas.quotas[machine]);
      if (work >= smallest_share) load.terms.push_back({pair, work});
      if (benefit >= smallest_share) quota.terms.push_back({pair, benefit});
    }
    model.add_constraint(std::move(load));
    model.add_constraint(std::move(quota));
  }
  for (int kind = 0; kind < kinds.count(); ++kind) {
    LinearModel::Constraint supply{.highest = 1.0 * kinds.copies(kind)};
    for (int machine = 0; machine < kinds.machines(); ++machine) {
      supply.terms.push_back({kinds.pair(machine, kind), 1});
    }
    model.add_constraint(std::move(supply));
  }
  program_.emplace(model, stop);
  score_ = quotas.score;
}

Decision AssignmentRelaxation::examine(Node& node, Budget& budget) {
  const Kinds& kinds = node.kinds();
  if (!program_ || score_ != node.quotas().score) build(node.quotas(), budget.stop());
  for (int machine = 0; machine < kinds.machines(); ++machine) {
    program_->set_constraint_range(quota_row(machine), node.missing(machine) > 0 ? 0 : -unbounded,
                                   unbounded);
    for (int kind = 0; kind < kinds.count(); ++kind) {
      program_->set_variable_range(kinds.pair(machine, kind), node.least(machine, kind),
                                   node.most(machine, kind));
    }
  }
  program_->solve();
  budget.spend(simplex_work(program_->iterations(), 3 * kinds.pairs()));
  if (budget.stop().requested()) return Decision::unfinished;

  std::vector<UnitPrices> prices(kinds.machines());
  for (int machine = 0; machine < kinds.machines(); ++machine) {
    if (node.missing(machine) == 0) continue;
    prices[machine] = {as_price(-program_->duals()[quota_row(machine)]) /
                           static_cast<double>(node.quotas().quotas[machine]),
                       as_price(program_->duals()[load_row(machine)]) / room_scale(kinds, machine)};
  }
  const Valuation valuation(node, std::move(prices));
  if (valuation.refutes() || valuation.merged_knapsack_refutes(node, budget))
    return Decision::refuted;
  valuation.narrow(node);
  amounts_.assign(program_->values().begin(), program_->values().begin() + kinds.pairs());
  return Decision::found;
}

}  // namespace fairgrid::fair_allocation
