#include "algorithms/balance/auto/fractional.hpp"

#include <cmath>

#include "algorithms/linear/linear_model.hpp"

namespace fairgrid::balance {
namespace {

/// Far more than the rounding of the sums here, relative to their terms.
constexpr double weighing_error = 1e-13;

/// Rows come class by class: its dimensions, then its groups. The last of them limits the moves.
class FractionalLp {
 public:
  FractionalLp(const Model& model, const Limits& limits, std::vector<std::vector<int>> classes)
      : model_(model), limits_(limits), classes_(std::move(classes)) {
    for (const std::vector<int>& machines : classes_) {
      const auto count = static_cast<double>(machines.size());
      for (int dimension = 0; dimension < model.dimensions; ++dimension) {
        const double scale = count / unit(dimension);
        add_elastic_row(scale * static_cast<double>(limits.least[machines[0]][dimension]),
                        scale * static_cast<double>(limits.most[machines[0]][dimension]));
      }
      for (std::size_t group = 0; group < model.groups.size(); ++group)
        add_elastic_row(-unbounded, count);
    }
    add_elastic_row(-unbounded,
                    limits.moves == no_limit ? unbounded : static_cast<double>(limits.moves));
    for (int item = 0; item < model.size(); ++item) {
      LinearModel::Constraint once{.lowest = 1, .highest = 1};
      for (int kind = 0; kind < std::ssize(classes_); ++kind) {
        if (!model.items[item].allows(classes_[kind][0])) continue;
        once.terms.push_back({linear_.add_variable({}), 1});
        for (const auto [row, coefficient] : column(item, kind))
          linear_.constraints[row].terms.push_back({once.terms.back().index, coefficient});
      }
      linear_.add_constraint(std::move(once));
    }
  }

  std::optional<Weighing> solve(Budget& budget) {
    LinearProgram program(linear_, budget.stop());
    const SolveStatus status = program.solve();
    budget.spend((program.iterations() + 100) * 5 * std::ssize(linear_.variables));
    if (status != SolveStatus::optimal) return std::nullopt;
    std::vector<double> prices(moves_row() + 1);
    for (int row = 0; row <= moves_row(); ++row) {
      const LinearModel::Constraint& sides = linear_.constraints[row];
      prices[row] = std::clamp(-program.duals()[row], sides.lowest == -unbounded ? 0.0 : -1.0,
                               sides.highest == unbounded ? 0.0 : 1.0);
    }
    return weighing_at(prices);
  }

 private:
  [[nodiscard]] double unit(int dimension) const {
    return static_cast<double>(model_.total(dimension) + 1) / model_.size();
  }
  [[nodiscard]] int first_row(std::size_t kind) const {
    return static_cast<int>(kind * (model_.dimensions + model_.groups.size()));
  }
  [[nodiscard]] int moves_row() const { return first_row(classes_.size()); }

  void add_elastic_row(double lowest, double highest) {
    std::vector<Term> terms{{linear_.add_variable({.cost = 1}), -1}};
    if (lowest > 0) terms.push_back({linear_.add_variable({.cost = 1}), 1});
    linear_.add_constraint({std::move(terms), lowest, highest});
  }

  [[nodiscard]] std::vector<Term> column(int item, int kind) const {
    std::vector<Term> terms;
    for (int dimension = 0; dimension < model_.dimensions; ++dimension) {
      const auto need = static_cast<double>(model_.needs[item][dimension]);
      if (need > 0) terms.push_back({first_row(kind) + dimension, need / unit(dimension)});
    }
    for (const int group : model_.items[item].groups)
      terms.push_back({first_row(kind) + model_.dimensions + group, 1});
    if (const int moves = model_.items[item].moves_to(classes_[kind][0]); moves > 0)
      terms.push_back({moves_row(), static_cast<double>(moves)});
    return terms;
  }

  /// Each item goes where it weighs least. The rows that no target changes count against that.
  [[nodiscard]] Weighing weighing_at(const std::vector<double>& prices) const {
    Weighing weighing{std::vector(model_.machines, std::vector<double>(model_.dimensions))};
    long double magnitude = 0;
    const auto add = [&](long double term) {
      weighing.least_total += term;
      magnitude += std::abs(term);
    };
    for (int item = 0; item < model_.size(); ++item) {
      long double least = HUGE_VALL;
      for (int kind = 0; kind < std::ssize(classes_); ++kind) {
        if (!model_.items[item].allows(classes_[kind][0])) continue;
        long double weight = 0;
        for (const auto [row, coefficient] : column(item, kind)) {
          const long double term = prices[row] * coefficient;
          weight += term - weighing_error * std::abs(term);
        }
        least = std::min(least, weight);
      }
      add(least);
    }
    for (std::size_t kind = 0; kind < classes_.size(); ++kind) {
      for (int row = first_row(kind); row < first_row(kind + 1); ++row) {
        const int dimension = row - first_row(kind);
        if (dimension >= model_.dimensions) {
          add(-prices[row] * static_cast<double>(classes_[kind].size()));
          continue;
        }
        for (const int machine : classes_[kind])
          weighing.weights[machine][dimension] = prices[row] / unit(dimension);
      }
    }
    add(-prices.back() * static_cast<double>(limits_.moves));
    weighing.least_total -= weighing_error * magnitude;
    return weighing;
  }

  const Model& model_;
  const Limits& limits_;
  std::vector<std::vector<int>> classes_;
  LinearModel linear_;
};

}  // namespace

bool Weighing::refutes(const Limits& limits) const {
  long double most_total = 0;
  for (int machine = 0; machine < std::ssize(weights); ++machine) {
    for (std::size_t dimension = 0; dimension < weights[machine].size(); ++dimension) {
      const long double weight = weights[machine][dimension];
      const long double term =
          weight * (weight > 0 ? limits.most : limits.least)[machine][dimension];
      most_total += term + weighing_error * std::abs(term);
    }
  }
  return most_total < least_total;
}

std::optional<Weighing> weigh_fractions(const Model& model, const Limits& limits, Budget& budget) {
  std::vector<std::vector<int>> classes = machine_classes(model, limits);
  // A machine that is closed under these limits may be open under others.
  for (int machine = 0; machine < model.machines; ++machine) {
    if (!limits.is_open(machine)) classes.push_back({machine});
  }
  const Size variables = (model.size() + std::ssize(model.groups)) * std::ssize(classes);
  if (classes.size() < 2 || variables * (model.size() + 100) > budget.left()) return std::nullopt;
  std::optional<Weighing> weighing = FractionalLp(model, limits, std::move(classes)).solve(budget);
  return weighing && weighing->refutes(limits) ? weighing : std::nullopt;
}

}  // namespace fairgrid::balance
