// Each method here is exact. The one that suits the graph goes first, on a share of work linear in
// its size; CancelAll, which has the best worst case, finishes whatever is left.
#include "algorithms/search/incumbent.hpp"
#include "algorithms/search/option_table.hpp"
#include "algorithms/semi_matching/auto/cheapest_basis.hpp"
#include "algorithms/semi_matching/auto/descent.hpp"
#include "algorithms/semi_matching/auto/greedy.hpp"
#include "algorithms/semi_matching/auto/shape.hpp"
#include "algorithms/semi_matching/paper/methods.hpp"
#include "algorithms/semi_matching/problem.hpp"

namespace fairgrid::semi_matching {
namespace {

/// A turn is a step for each edge. Beyond a full try, the paths are long, and CancelAll's flows
/// are the safer way.
struct AutoOptions : OptionTable {
  using OptionTable::OptionTable;

  Share peak =
      share("peak", 0.5, "turns for lowering the peak alone, about the cost of setting up");
  Share second_peak =
      share("second_peak", 16, "the same from a more careful start, if the first try fails");
  Share basis = share("basis", 12, "turns for filling slots by rising cost");
  Share crowded_basis =
      share("crowded_basis", 2, "the same with many jobs a machine, where it seldom ends soon");
  Share descent = share("descent", 100, "turns for emptying the dearest slots");
};

class Solver {
 public:
  Solver(const AutoOptions& options, const Instance& instance, Budget& budget)
      : options_(options), instance_(instance), costs_(instance), budget_(budget) {}

  /// Each method finds both the solution and its bound.
  [[nodiscard]] Credits credits() const { return {method_, method_}; }

  Answer solve() {
    const bool many_jobs = has_many_jobs_a_machine(instance_);
    if (options_.peak && instance_.goal == Goal::max && !many_jobs) {
      if (auto answer = try_peak_alone()) return std::move(*answer);
    }
    if (!options_.basis || !suits_basis(instance_, costs_)) return solve_by_descent();
    Basis basis = try_basis(many_jobs ? options_.crowded_basis : options_.basis);
    if (basis.complete) return proven(std::move(basis));
    return many_jobs ? solve_by_descent() : finish(completed(std::move(basis.machine_of)));
  }

 private:
  Budget part_for(Share share) {
    return budget_.part(share ? share.of(std::ssize(instance_.edges)) + instance_.machines : 0);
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

  bool try_descent(Schedule& schedule, Share share, double floor = -infinity) {
    Budget part = part_for(share);
    return !part.exhausted() && descend(instance_, costs_, floor, schedule, part);
  }

  Basis try_basis(Share share) {
    // With more, the graph outgrows the caches, and a lone search waits on memory.
    constexpr int most_cached_jobs = 150'000;
    if (budget_.exhausted()) return {nothing_assigned()};
    method_ = "basis";
    Budget part = part_for(share);
    const bool large = instance_.jobs() > most_cached_jobs;
    return cheapest_basis(instance_, costs_, large ? Searches::batched : Searches::single, part);
  }

  /// The peak is usually set by a small crowded corner of the graph, and then the rest need not be
  /// balanced. No answer means that this graph is not of that kind.
  std::optional<Answer> try_peak_alone() {
    if (budget_.exhausted()) return std::nullopt;
    auto [machine_of, floor] = fill_to_floor(instance_, costs_);
    Schedule schedule(instance_, std::move(machine_of));
    method_ = "peak";
    if (try_descent(schedule, options_.peak, floor))
      return std::move(schedule).answer(costs_, true);
    // With about one job a machine, paths are long, and the basis finds them sooner.
    const bool is_matching =
        instance_.jobs() / 2 < instance_.machines && suits_basis(instance_, costs_);
    if (!options_.second_peak || is_matching || budget_.exhausted()) return std::nullopt;
    // With little room to spare, jobs of few machines must not come late.
    Schedule careful = completed(nothing_assigned());
    if (!try_descent(careful, options_.second_peak, floor)) return std::nullopt;
    return std::move(careful).answer(costs_, true);
  }

  Answer solve_by_descent() {
    Schedule schedule = completed(nothing_assigned());
    method_ = "descent";
    if (!try_descent(schedule, options_.descent)) return finish(std::move(schedule));
    return std::move(schedule).answer(costs_, true);
  }

  Answer finish(Schedule schedule) {
    if (!budget_.exhausted()) method_ = "cancel_all";
    const bool optimal =
        !budget_.exhausted() && cancel_all_paths(instance_, costs_, schedule, budget_);
    return std::move(schedule).answer(costs_, optimal);
  }

  AutoOptions options_;
  const char* method_ = "start";
  const Instance& instance_;
  Costs costs_;
  Budget& budget_;
};

Answer solve_automatically(const Instance& instance, Run& run) {
  Budget budget(run.settings.integer("effort"), run.stop);
  Solver solver(AutoOptions(run.settings), instance, budget);
  Answer answer = solver.solve();
  answer.text_metrics = solver.credits().measurements();
  return answer;
}

}  // namespace

Algorithm automatic() {
  return {.name = "auto",
          .summary = "exact: fills slots by rising cost or empties the dearest, as suits the graph",
          .revision = revision_with(3, {cancel_all().revision}),
          .parameters = parameters_of<AutoOptions>(Budget::unlimited),
          .metrics = Credits::metrics(),
          .solve = solve_automatically,
          .is_recommended = true};
}

}  // namespace fairgrid::semi_matching
