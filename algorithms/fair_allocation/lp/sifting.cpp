// Sifting: Clp sees only the pairs of job and machine that look good at estimated prices. Its own
// prices then call in the pairs that it lacks, until there are none.
//
// R. E. Bixby, J. W. Gregory, I. J. Lustig, R. E. Marsten and D. F. Shanno, "Very large-scale
//   linear programming: a case study in combining interior point and simplex methods", Operations
//   Research 40(5), 1992.
#include "algorithms/fair_allocation/lp/sifting.hpp"

#include "algorithms/linear/linear_model.hpp"

namespace fairgrid::fair_allocation {
namespace {

// Clp's tolerances are absolute, so a large objective makes them small.
constexpr double objective_size = 1e4;

/// Rows: each machine's capacity, each machine's score, each job. All are scaled to about 1.
class RestrictedLp {
 public:
  RestrictedLp(const Instance& instance, Goal goal, double scale, Stop stop)
      : instance_(instance),
        goal_(goal),
        scale_(scale),
        included_(instance.machines(), std::vector<bool>(instance.jobs())),
        stop_(stop) {
    model_.sense = Sense::maximise;
    model_.constraints.resize(job_row(instance.jobs()), {.highest = 1});
    const int lowest = model_.add_variable({.cost = goal == Goal::fairness ? objective_size : 0});
    for (int machine = 0; machine < instance.machines(); ++machine) {
      model_.constraints[score_row(machine)] = {.terms = {{lowest, 1}}, .highest = 0};
    }
  }

  /// Returns false if the pair is there already.
  bool include(int machine, int job) {
    if (included_[machine][job]) return false;
    included_[machine][job] = true;
    const double capacity = instance_.capacities[machine];
    const double benefit = instance_.benefit(machine, job) / scale_;
    const LinearModel::Variable share{.cost =
                                          goal_ == Goal::fairness ? 0 : benefit * objective_size};
    std::vector<Term> terms{{machine, instance_.workload(machine, job) / capacity},
                            {job_row(job), 1}};
    if (goal_ == Goal::fairness) terms.push_back({score_row(machine), -benefit / capacity});
    if (program_) {
      program_->add_column(share, terms);
    } else {
      const int column = model_.add_variable(share);
      for (const auto& [row, value] : terms) {
        model_.constraints[row].terms.push_back({column, value});
      }
    }
    return true;
  }

  bool solve() {
    if (!program_) program_.emplace(model_, stop_);
    return program_->solve() == SolveStatus::optimal;
  }

  [[nodiscard]] MachineDuals prices() const {
    MachineDuals prices;
    for (int machine = 0; machine < instance_.machines(); ++machine) {
      const double capacity = instance_.capacities[machine];
      prices.benefit.push_back(
          goal_ == Goal::fairness ? dual(score_row(machine)) / scale_ / capacity : 1);
      prices.work.push_back(dual(machine) / capacity);
    }
    return prices;
  }
  /// What the job gains among the included pairs.
  [[nodiscard]] double gain(int job) const { return dual(job_row(job)); }

 private:
  [[nodiscard]] int score_row(int machine) const { return instance_.machines() + machine; }
  [[nodiscard]] int job_row(int job) const { return 2 * instance_.machines() + job; }
  [[nodiscard]] double dual(int row) const {
    return std::max(0.0, program_->duals()[row]) * scale_ / objective_size;
  }

  const Instance& instance_;
  Goal goal_;
  double scale_;
  std::vector<std::vector<bool>> included_;
  Stop stop_;
  LinearModel model_;
  std::optional<LinearProgram> program_;
};

/// Includes the pairs that lose least against their job's best choice.
void include_promising(RestrictedLp& program, const Instance& instance, const MachineDuals& prices,
                       const Subproblem& subproblem, Stop stop) {
  using Pair = std::tuple<double, int, int>;
  const std::size_t wanted = instance.jobs() + 5 * instance.machines();
  std::vector<Pair> pairs;
  for (int machine = 0; machine < instance.machines(); ++machine) {
    if (stop.requested()) return;
    for (int job = 0; job < instance.jobs(); ++job) {
      pairs.emplace_back(subproblem.gains[job] - prices.gain(instance, machine, job), job, machine);
    }
    if (pairs.size() <= wanted) continue;
    std::ranges::nth_element(pairs, pairs.begin() + static_cast<std::ptrdiff_t>(wanted));
    pairs.resize(wanted);
  }
  std::ranges::sort(pairs);
  for (const auto& [loss, job, machine] : pairs) {
    if (!stop.requested()) program.include(machine, job);
  }
}

}  // namespace

double sifted_bound(const Instance& instance, Goal goal, double known_bound, Stop stop) {
  if (stop.requested()) return known_bound;
  const MachineDuals estimate = estimate_prices(instance, goal, stop);
  Subproblem subproblem = solve_subproblem(instance, goal, estimate, stop);
  double bound = std::min(known_bound, subproblem.bound);
  if (stop.requested()) return bound;

  RestrictedLp program(instance, goal, bound, stop);
  include_promising(program, instance, estimate, subproblem, stop);
  for (bool grown = true; grown && !stop.requested() && program.solve();) {
    subproblem = solve_subproblem(instance, goal, program.prices(), stop);
    bound = std::min(bound, subproblem.bound);
    grown = false;
    for (int job = 0; job < instance.jobs() && !stop.requested(); ++job) {
      if (subproblem.gains[job] > program.gain(job))
        grown |= program.include(subproblem.choices[job], job);
    }
  }
  return bound;
}

double lp_bound(const Instance& instance, const ProductForm& product, Goal goal, Stop stop) {
  const double bound = goal == Goal::fairness ? product.score_bound() : product.benefit_bound();
  return product.exact() || bound == 0 ? bound : sifted_bound(instance, goal, bound, stop);
}

}  // namespace fairgrid::fair_allocation
