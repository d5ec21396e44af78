#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <ClpSolve.hpp>
#include <CoinPackedMatrix.hpp>
#include <algorithm>
#include <cmath>

#include "algorithms/linear/coin_hook.hpp"
#include "algorithms/linear/linear_model.hpp"

namespace fairgrid {
namespace {

double coin_limit(double limit) { return std::clamp(limit, -COIN_DBL_MAX, COIN_DBL_MAX); }

class StopBetweenPivots : public ClpEventHandler {
 public:
  explicit StopBetweenPivots(Stop stop) : stop_(stop) {}
  int event(Event which) override { return which == endOfIteration && stop_.requested() ? 0 : -1; }
  [[nodiscard]] ClpEventHandler* clone() const override { return new StopBetweenPivots(*this); }

 private:
  Stop stop_;
};

struct SparseVectors {
  std::vector<int> indices;
  std::vector<double> coefficients;

  void append(std::span<const Term> terms) {
    for (const Term& term : terms) {
      indices.push_back(term.index);
      coefficients.push_back(term.coefficient);
    }
  }
};

}  // namespace

void load_into(ClpSimplex& simplex, const LinearModel& model, double cost_factor) {
  if (before_coin != nullptr) before_coin();
  const auto rows = static_cast<int>(model.constraints.size());
  const auto columns = static_cast<int>(model.variables.size());
  SparseVectors entries;
  std::vector<CoinBigIndex> starts{0};
  for (const auto& constraint : model.constraints) {
    entries.append(constraint.terms);
    starts.push_back(static_cast<CoinBigIndex>(entries.indices.size()));
  }
  const CoinPackedMatrix matrix(false, columns, rows, starts.back(), entries.coefficients.data(),
                                entries.indices.data(), starts.data(), nullptr);
  simplex.setLogLevel(0);
  simplex.loadProblem(matrix, nullptr, nullptr, nullptr, nullptr, nullptr);
  for (int row = 0; row < rows; ++row) {
    const auto& constraint = model.constraints[row];
    simplex.setRowBounds(row, coin_limit(constraint.lowest), coin_limit(constraint.highest));
  }
  for (int column = 0; column < columns; ++column) {
    const auto& variable = model.variables[column];
    simplex.setColumnBounds(column, coin_limit(variable.lowest), coin_limit(variable.highest));
    simplex.setObjectiveCoefficient(column, variable.cost * cost_factor);
  }
}

LinearProgram::LinearProgram(const LinearModel& model, Stop stop)
    : simplex_(std::make_unique<ClpSimplex>()) {
  load_into(*simplex_, model, 1);
  simplex_->setOptimizationDirection(model.sense == Sense::minimise ? 1 : -1);
  const StopBetweenPivots handler(stop);
  simplex_->passInEventHandler(&handler);
}

LinearProgram::LinearProgram(const LinearProgram& other)
    : simplex_(std::make_unique<ClpSimplex>(*other.simplex_)), change_(other.change_) {}

LinearProgram::~LinearProgram() = default;

int LinearProgram::add_column(LinearModel::Variable variable, std::span<const Term> terms) {
  SparseVectors column;
  column.append(terms);
  simplex_->addColumn(static_cast<int>(terms.size()), column.indices.data(),
                      column.coefficients.data(), coin_limit(variable.lowest),
                      coin_limit(variable.highest), variable.cost);
  return simplex_->numberColumns() - 1;
}

void LinearProgram::add_columns(LinearModel::Variable variable,
                                std::span<const std::vector<Term>> columns) {
  if (columns.empty()) return;
  SparseVectors entries;
  std::vector<CoinBigIndex> starts{0};
  for (const std::vector<Term>& column : columns) {
    entries.append(column);
    starts.push_back(static_cast<CoinBigIndex>(entries.indices.size()));
  }
  const auto for_each = [&](double value) { return std::vector(columns.size(), value); };
  simplex_->addColumns(
      static_cast<int>(columns.size()), for_each(coin_limit(variable.lowest)).data(),
      for_each(coin_limit(variable.highest)).data(), for_each(variable.cost).data(), starts.data(),
      entries.indices.data(), entries.coefficients.data());
}

std::vector<int> LinearProgram::remove_idle_columns(int first, int count) {
  std::vector<std::pair<double, int>> idle;
  for (int column = first; column < simplex_->numberColumns(); ++column) {
    if (simplex_->getColumnStatus(column) == ClpSimplex::basic) continue;
    const bool is_fixed = simplex_->getColUpper()[column] == simplex_->getColLower()[column];
    idle.emplace_back(is_fixed ? -unbounded : -std::abs(simplex_->getReducedCost()[column]),
                      column);
  }
  std::ranges::sort(idle);
  std::vector<int> removed(std::min<std::size_t>(count, idle.size()));
  for (std::size_t at = 0; at < removed.size(); ++at) removed[at] = idle[at].second;
  std::ranges::sort(removed);
  simplex_->deleteColumns(static_cast<int>(removed.size()), removed.data());
  return removed;
}

void LinearProgram::add_constraints(std::span<const LinearModel::Constraint> constraints) {
  SparseVectors entries;
  std::vector<CoinBigIndex> starts{0};
  std::vector<double> lowest;
  std::vector<double> highest;
  for (const LinearModel::Constraint& constraint : constraints) {
    entries.append(constraint.terms);
    starts.push_back(static_cast<CoinBigIndex>(entries.indices.size()));
    lowest.push_back(coin_limit(constraint.lowest));
    highest.push_back(coin_limit(constraint.highest));
  }
  simplex_->addRows(static_cast<int>(constraints.size()), lowest.data(), highest.data(),
                    starts.data(), entries.indices.data(), entries.coefficients.data());
  if (change_ == Change::columns) change_ = Change::ranges;
}

void LinearProgram::remove_constraints(std::span<const int> constraints) {
  simplex_->deleteRows(static_cast<int>(constraints.size()), constraints.data());
}

void LinearProgram::set_variable_range(int variable, double lowest, double highest) {
  simplex_->setColumnBounds(variable, coin_limit(lowest), coin_limit(highest));
  if (change_ == Change::columns) change_ = Change::ranges;
}

void LinearProgram::set_constraint_range(int constraint, double lowest, double highest) {
  simplex_->setRowBounds(constraint, coin_limit(lowest), coin_limit(highest));
  if (change_ == Change::columns) change_ = Change::ranges;
}

SolveStatus LinearProgram::solve() {
  // New columns leave the basis primal feasible, and new ranges leave it dual feasible.
  if (change_ == Change::columns) {
    simplex_->primal();
  } else if (change_ == Change::ranges) {
    simplex_->dual();
  } else {
    ClpSolve options;
    options.setSpecialOption(2, 1);  // Leaves the program's own handler of Ctrl-C in place.
    simplex_->initialSolve(options);
  }
  change_ = Change::columns;
  if (simplex_->isProvenOptimal()) return SolveStatus::optimal;
  return simplex_->isProvenPrimalInfeasible() ? SolveStatus::infeasible : SolveStatus::unfinished;
}

double LinearProgram::objective() const { return simplex_->objectiveValue(); }
int LinearProgram::iterations() const { return simplex_->numberIterations(); }

std::span<const double> LinearProgram::values() const {
  return {simplex_->getColSolution(), static_cast<std::size_t>(simplex_->numberColumns())};
}

std::span<const double> LinearProgram::duals() const {
  return {simplex_->getRowPrice(), static_cast<std::size_t>(simplex_->numberRows())};
}

}  // namespace fairgrid
