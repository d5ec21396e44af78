// The one interface to COIN-OR's Clp and Cbc. They work in floating point, with tolerances near
// 1e-7 of the coefficients: a caller makes their bounds safe before it reports them.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "algorithms/core/problem.hpp"

class ClpSimplex;

namespace fairgrid {

inline constexpr double unbounded = std::numeric_limits<double>::infinity();

/// A coefficient: of a variable within a constraint, or of a constraint within a new column.
struct Term {
  int index = 0;
  double coefficient = 0;
};

struct LinearModel {
  struct Variable {
    double lowest = 0;
    double highest = unbounded;
    double cost = 0;
    bool integer = false;
  };
  struct Constraint {
    std::vector<Term> terms;
    double lowest = -unbounded;
    double highest = unbounded;
  };

  Sense sense = Sense::minimise;
  std::vector<Variable> variables;
  std::vector<Constraint> constraints;

  int add_variable(Variable variable) {
    variables.push_back(variable);
    return static_cast<int>(variables.size()) - 1;
  }
  int add_binary(double cost = 0) { return add_variable({0, 1, cost, true}); }
  int add_constraint(Constraint constraint) {
    constraints.push_back(std::move(constraint));
    return static_cast<int>(constraints.size()) - 1;
  }
};

/// Loads the model's matrix, ranges and costs, the last multiplied by `cost_factor`.
void load_into(ClpSimplex& simplex, const LinearModel& model, double cost_factor);

enum class SolveStatus { optimal, infeasible, unfinished };

/// A model's linear relaxation. Each solve starts from the last one's basis.
class LinearProgram {
 public:
  explicit LinearProgram(const LinearModel& model, Stop stop = {});
  /// With the basis, so that the copy goes on from it.
  LinearProgram(const LinearProgram& other);
  LinearProgram& operator=(const LinearProgram&) = delete;
  ~LinearProgram();

  int add_column(LinearModel::Variable variable, std::span<const Term> terms);
  /// Much quicker than one at a time.
  void add_columns(LinearModel::Variable variable, std::span<const std::vector<Term>> columns);
  /// After a solve, removes up to `count` variables from `first` on: of those outside the basis,
  /// the furthest from entering it. Returns them in order. Later variables move up.
  std::vector<int> remove_idle_columns(int first, int count);
  void add_constraints(std::span<const LinearModel::Constraint> constraints);
  /// Later constraints move up.
  void remove_constraints(std::span<const int> constraints);
  void set_variable_range(int variable, double lowest, double highest);
  void set_constraint_range(int constraint, double lowest, double highest);

  SolveStatus solve();

  [[nodiscard]] double objective() const;
  [[nodiscard]] std::span<const double> values() const;
  /// For each constraint, the objective's rate of change with its limit.
  [[nodiscard]] std::span<const double> duals() const;
  /// The pivots of the last solve, as a measure of counted work.
  [[nodiscard]] int iterations() const;

 private:
  enum class Change { everything, columns, ranges };

  std::unique_ptr<ClpSimplex> simplex_;
  Change change_ = Change::everything;
};

struct MipOptions {
  Stop stop;
  std::int64_t node_limit = Budget::unlimited;
  /// Branch-and-bound alone: no heuristics or strong branching either.
  bool plain = false;
  /// Clp shrinks each node's LP before it solves it. Where a row is met only within the tolerance,
  /// that can cross a variable's limits and abort.
  bool shrink_nodes = true;
  /// A feasible value for every variable, or empty.
  std::vector<double> start;
  /// Optional. Gets the values of each better solution, soon after Cbc has found it.
  std::function<void(std::span<const double>)> on_solution;
};

struct MipResult {
  SolveStatus status = SolveStatus::unfinished;
  /// The best solution found, or empty.
  std::vector<double> values;
  std::optional<double> bound;
  std::int64_t nodes = 0;
};

/// The versions of Clp and Cbc.
std::string linear_libraries();

/// Cbc on one thread, with the defaults of its own command line but no preprocessing and no cuts.
MipResult solve_mip(const LinearModel& model, const MipOptions& options);

}  // namespace fairgrid
