// The assignment model as a user would write it: a binary for each job and machine, and a row for
// each rule. Cbc works with tolerances, so the check has the last word on what it finds.
#include <cmath>
#include <numeric>

#include "algorithms/balance/problem.hpp"
#include "algorithms/linear/linear_model.hpp"
#include "algorithms/linear/mip_algorithm.hpp"

namespace fairgrid::balance {
namespace {

/// Up to here Cbc's tolerances are far below one unit. Larger sums are scaled down.
constexpr double largest_trusted_sum = 1 << 18;
constexpr double scaled_sum = 1024;

double unit_for(double sum) { return sum > largest_trusted_sum ? sum / scaled_sum : 1; }

class AssignmentMip {
 public:
  explicit AssignmentMip(const Instance& instance)
      : instance_(instance), ones_(instance.jobs(), 1), model_{.sense = sense_of(instance.goal)} {
    add_pairs();
    add_goal();
    for (int machine = 0; machine < instance.machines; ++machine) add_limits(machine);
    if (instance.equal_counts) add_equal_counts();
    add_groups();
  }

  [[nodiscard]] const LinearModel& model() const { return model_; }

  [[nodiscard]] Solution decode(std::span<const double> values) const {
    Solution machine_of;
    for (int job = 0; job < instance_.jobs(); ++job) {
      const auto own = values.subspan(pair(job, 0), instance_.machines);
      machine_of.push_back(std::ranges::max_element(own) - own.begin());
    }
    return machine_of;
  }

  /// Weakened by more than the tolerances could explain.
  [[nodiscard]] double safe_bound(double bound) const {
    const double sign = model_.sense == Sense::minimise ? 1 : -1;
    const double margin = is_whole_ ? 1e-6 * (1 + ceiling_) : 1e-4 * ceiling_ / unit_;
    const double safe = (sign * bound - margin) * unit_;
    const bool rounds = !instance_.speeds || instance_.goal == Goal::fewest;
    return std::max(0.0, sign * (rounds ? std::ceil(safe) : safe));
  }

 private:
  [[nodiscard]] int pair(int job, int machine) const { return job * instance_.machines + machine; }
  /// Under the goal `fewest`, the binary that says whether the machine is used.
  [[nodiscard]] int use(int machine) const { return pair(instance_.jobs(), machine); }

  [[nodiscard]] std::vector<Term> sum(const std::vector<Size>& amounts, int machine,
                                      double factor) const {
    std::vector<Term> terms;
    for (int job = 0; job < instance_.jobs(); ++job) {
      if (amounts[job] > 0)
        terms.push_back({pair(job, machine), factor * static_cast<double>(amounts[job])});
    }
    return terms;
  }

  void add_pairs() {
    LinearModel::Constraint moves{.highest = static_cast<double>(instance_.max_moves.value_or(0))};
    for (int job = 0; job < instance_.jobs(); ++job) {
      LinearModel::Constraint once{.lowest = 1, .highest = 1};
      for (int machine = 0; machine < instance_.machines; ++machine) {
        once.terms.push_back({model_.add_binary(), 1});
        if (instance_.is_move(job, machine)) moves.terms.push_back(once.terms.back());
      }
      if (!instance_.allowed.empty() && instance_.allowed[job]) {
        for (const Term& term : once.terms) model_.variables[term.index].highest = 0;
        for (const int machine : *instance_.allowed[job])
          model_.variables[pair(job, machine)].highest = 1;
      }
      model_.add_constraint(std::move(once));
    }
    if (instance_.max_moves) model_.add_constraint(std::move(moves));
  }

  void add_goal() {
    if (instance_.goal == Goal::fewest) {
      for (int machine = 0; machine < instance_.machines; ++machine) model_.add_binary(1);
      return;
    }
    const Size total = std::reduce(instance_.sizes.begin(), instance_.sizes.end());
    for (int machine = 0; machine < instance_.machines; ++machine)
      ceiling_ = std::max(ceiling_, instance_.load(machine, total));
    unit_ = unit_for(ceiling_);
    is_whole_ = unit_ == 1 && !instance_.speeds;
    if (instance_.goal != Goal::smallest) add_extreme_load(1, {.highest = 0});
    if (instance_.goal != Goal::largest)
      add_extreme_load(instance_.goal == Goal::spread ? -1 : 1, {.lowest = 0});
  }

  /// A variable that every load, less it, keeps on this side of 0.
  void add_extreme_load(double cost, const LinearModel::Constraint& side) {
    const int extreme = model_.add_variable({.cost = cost, .integer = is_whole_});
    for (int machine = 0; machine < instance_.machines; ++machine) {
      const double slowness =
          static_cast<double>(instance_.speed_unit) /
          static_cast<double>(instance_.speeds.of(machine, instance_.speed_unit));
      std::vector<Term> terms = sum(instance_.sizes, machine, slowness / unit_);
      terms.push_back({extreme, -1});
      const double initial = instance_.load(machine, 0) / unit_;
      model_.add_constraint({std::move(terms), side.lowest - initial, side.highest - initial});
    }
  }

  /// With a sign of 1 the sum is at most the limit, and with -1 at least.
  void add_limit(const std::vector<Size>& amounts, int machine, Size limit, double sign = 1) {
    const Size total = std::reduce(amounts.begin(), amounts.end());
    const double factor = sign / unit_for(static_cast<double>(total));
    LinearModel::Constraint row{
        .terms = sum(amounts, machine, factor),
        .highest = factor * static_cast<double>(std::min(limit, total + 1))};
    if (instance_.goal == Goal::fewest)
      row.terms.push_back({use(machine), -std::exchange(row.highest, 0)});
    model_.add_constraint(std::move(row));
  }

  void add_limits(int machine) {
    if (instance_.capacity) add_limit(instance_.sizes, machine, instance_.room(machine));
    if (instance_.min_jobs) add_limit(ones_, machine, instance_.min_jobs.of(machine, 0), -1);
    if (instance_.max_jobs || instance_.goal == Goal::fewest)
      add_limit(ones_, machine, instance_.max_jobs.of(machine, no_limit));
    for (const Resource& resource : instance_.resources)
      add_limit(resource.needs, machine, resource.capacity.of(machine, no_limit));
  }

  void add_equal_counts() {
    const auto jobs = static_cast<double>(instance_.jobs());
    const int fewest = model_.add_variable({.highest = jobs, .integer = true});
    for (int machine = 0; machine < instance_.machines; ++machine) {
      std::vector<Term> terms = sum(ones_, machine, 1);
      terms.push_back({fewest, -1});
      model_.add_constraint({.terms = terms, .highest = 1});
      const bool may_idle = instance_.goal == Goal::fewest;
      if (may_idle) terms.push_back({use(machine), -jobs});
      model_.add_constraint({.terms = terms, .lowest = may_idle ? -jobs : 0});
    }
  }

  void add_groups() {
    for (int machine = 0; machine < instance_.machines; ++machine) {
      for (const std::vector<int>& jobs : instance_.together) {
        for (std::size_t at = 1; at < jobs.size(); ++at)
          model_.add_constraint(
              {{{pair(jobs[0], machine), 1}, {pair(jobs[at], machine), -1}}, 0, 0});
      }
      for (const std::vector<int>& jobs : instance_.apart) {
        LinearModel::Constraint one{.highest = 1};
        for (const int job : jobs) one.terms.push_back({pair(job, machine), 1});
        model_.add_constraint(std::move(one));
      }
    }
  }

  const Instance& instance_;
  std::vector<Size> ones_;
  LinearModel model_;
  double ceiling_ = 0;
  double unit_ = 1;
  bool is_whole_ = true;
};

Size most_coefficients(const Instance& instance) {
  Size each = instance.jobs() * (4 + std::ssize(instance.resources));
  for (const std::vector<int>& jobs : instance.together) each += 2 * std::ssize(jobs);
  for (const std::vector<int>& jobs : instance.apart) each += std::ssize(jobs);
  return each * instance.machines;
}

Answer solve_on_cbc(const Instance& instance, Run& run) {
  Answer answer = greedy().solve(instance, run);
  answer.metrics = {nodes_searched(0)};
  if (answer.conclusion == Conclusion::infeasible || !fits_cbc(most_coefficients(instance)) ||
      run.stop.requested())
    return answer;
  const double sign = sense_of(instance.goal) == Sense::minimise ? 1 : -1;
  double best = answer.solution ? check(instance, *answer.solution).objective : sign * HUGE_VAL;
  const AssignmentMip mip(instance);
  const auto keep_if_better = [&](std::span<const double> values) {
    if (values.empty()) return;
    try {
      Solution found = mip.decode(values);
      const double objective = check(instance, found).objective;
      if (sign * objective >= sign * best) return;
      answer.solution = std::move(found);
      run.report(best = objective);
    } catch (const InvalidAnswer&) {
      // It keeps a rule only within the tolerance.
    }
  };
  if (answer.solution) run.report(best);
  const MipResult result = solve_mip(mip.model(), {.stop = run.stop,
                                                   .node_limit = node_limit(run),
                                                   .shrink_nodes = false,
                                                   .on_solution = keep_if_better});
  keep_if_better(result.values);
  answer.metrics = {nodes_searched(result.nodes)};
  if (result.status == SolveStatus::infeasible && !answer.solution)
    answer.conclusion = Conclusion::infeasible;
  // A bound beyond a known schedule shows that Cbc went wrong.
  if (result.bound && sign * mip.safe_bound(*result.bound) <= sign * best)
    answer.bound = mip.safe_bound(*result.bound);
  return answer;
}

}  // namespace

Algorithm mip() { return on_cbc("mip", "the assignment model on Cbc", 2, solve_on_cbc); }

}  // namespace fairgrid::balance
