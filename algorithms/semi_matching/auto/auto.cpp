// Each method here is exact. The one that suits the graph goes first, on a share of work linear in
// its size; CancelAll, which has the best worst case, finishes whatever is left.
#include "algorithms/semi_matching/auto/cheapest_basis.hpp"
#include "algorithms/semi_matching/auto/descent.hpp"
#include "algorithms/semi_matching/auto/greedy.hpp"
#include "algorithms/semi_matching/auto/shape.hpp"
#include "algorithms/semi_matching/paper/methods.hpp"
#include "algorithms/semi_matching/problem.hpp"

namespace fairgrid::semi_matching {
namespace {

/// Shares of work, in steps for each edge. A glance costs about as much as setting a method up.
/// Beyond a full try, the paths are long, and CancelAll's flows are the safer way.
constexpr double glance_at_peak = 0.5;
constexpr double glance_at_basis = 2;
constexpr double full_basis = 12;
constexpr double full_descent = 100;

class Solver {
 public:
  Solver(const Instance& instance, Budget& budget)
      : instance_(instance), costs_(instance), budget_(budget) {}

  Answer solve() {
    const bool many_jobs = has_many_jobs_a_machine(instance_);
    if (instance_.goal == Goal::max && !many_jobs) {
      if (auto answer = try_peak_alone()) return std::move(*answer);
    }
    if (!suits_basis(instance_, costs_)) return solve_by_descent();
    Basis basis = try_basis(many_jobs ? glance_at_basis : full_basis);
    if (basis.complete) return proven(std::move(basis));
    return many_jobs ? solve_by_descent() : finish(completed(std::move(basis.machine_of)));
  }

 private:
  Budget share(double for_each_edge) {
    const double edges = static_cast<double>(instance_.edges.size());
    return budget_.part(static_cast<std::int64_t>(for_each_edge * edges) + instance_.machines);
  }

  [[nodiscard]] Solution nothing_assigned() const { return Solution(instance_.jobs(), no_machine); }

  [[nodiscard]] Schedule completed(Solution machine_of) const {
    complete_greedily(instance_, costs_, machine_of);
    return {instance_, std::move(machine_of)};
  }

  [[nodiscard]] Answer proven(Basis basis) const {
    const std::vector<int> loads = loads_of(basis.machine_of, instance_.machines);
    return answer_with_bound(costs_, std::move(basis.machine_of), loads, true);
  }

  bool try_descent(Schedule& schedule, double work, double floor = -infinity) {
    Budget part = share(work);
    return !part.exhausted() && descend(instance_, costs_, floor, schedule, part);
  }

  Basis try_basis(double work) {
    // With more, the graph outgrows the caches, and a lone search waits on memory.
    constexpr int most_cached_jobs = 150'000;
    if (budget_.exhausted()) return {nothing_assigned()};
    Budget part = share(work);
    const bool large = instance_.jobs() > most_cached_jobs;
    return cheapest_basis(instance_, costs_, large ? Searches::batched : Searches::single, part);
  }

  /// The peak is usually set by a small crowded corner of the graph, and then the rest need not be
  /// balanced. No answer means that this graph is not of that kind.
  std::optional<Answer> try_peak_alone() {
    if (budget_.exhausted()) return std::nullopt;
    auto [machine_of, floor] = fill_to_floor(instance_, costs_);
    Schedule schedule(instance_, std::move(machine_of));
    if (!try_descent(schedule, glance_at_peak, floor)) return std::nullopt;
    return std::move(schedule).answer(costs_, true);
  }

  Answer solve_by_descent() {
    Schedule schedule = completed(nothing_assigned());
    if (!try_descent(schedule, full_descent)) return finish(std::move(schedule));
    return std::move(schedule).answer(costs_, true);
  }

  Answer finish(Schedule schedule) {
    const bool optimal =
        !budget_.exhausted() && cancel_all_paths(instance_, costs_, schedule, budget_);
    return std::move(schedule).answer(costs_, optimal);
  }

  const Instance& instance_;
  Costs costs_;
  Budget& budget_;
};

Answer solve_automatically(const Instance& instance, Run& run) {
  Budget budget(run.settings.integer("effort"), run.stop);
  return Solver(instance, budget).solve();
}

}  // namespace

Algorithm automatic() {
  return {.name = "auto",
          .summary = "exact: fills slots by rising cost or empties the dearest, as suits the graph",
          .revision = 2,
          .parameters = {Parameter::effort(Budget::unlimited)},
          .solve = solve_automatically};
}

}  // namespace fairgrid::semi_matching
