// Section 4 of Kang and Park: depth-first search in the manner of Balas. A forward step fixes a
// variable at 1 and opens a level; a backward step closes it and fixes that variable at 0.
//
// E. Balas, "An additive algorithm for solving linear programs with zero-one variables", Operations
//   Research 13(4), 1965.
#include <algorithm>

#include "algorithms/unrelated_machines/paper/ascent.hpp"
#include "algorithms/unrelated_machines/problem.hpp"

namespace fairgrid::unrelated_machines {
namespace {

class LagrangianSearch {
 public:
  LagrangianSearch(const Instance& instance, const Run& run)
      : instance_(instance),
        candidate_(instance),
        incumbent_(instance),
        ascent_(instance, incumbent_, run.settings.integer("patience"), run.stop),
        nodes_(run.settings.integer("nodes"), run.stop),
        tolerance_(run.settings.real("tolerance") / 100) {
    incumbent_.report_to(run);
  }

  Answer solve(std::int64_t root_steps, std::int64_t node_steps) {
    levels_.push_back({.point = ascent_.even_start()});
    do {
      bound_candidate(nodes_.spent() == 0 ? root_steps : node_steps);
      if (fathomed() || !forward_step()) backward_step();
    } while (nodes_.spend() && !levels_.empty());

    incumbent_.tighten(levels_.empty() ? least_fathomed_
                                       : std::min(least_fathomed_, levels_.front().bound));
    return incumbent_.answer({{"nodes", static_cast<double>(nodes_.spent())},
                              {"steps", static_cast<double>(ascent_.steps_taken())}});
  }

 private:
  static constexpr int no_job = -1;

  struct Level {
    /// The best multipliers of this level, from which its next candidate starts.
    DualPoint point;
    /// Holds for all that is left to search at this level and below.
    Time bound = 0;
    /// The last forward step from this level, and the candidate's state just before it.
    int job = no_job;
    int machine = no_machine;
    std::size_t mark = 0;
  };

  void bound_candidate(std::int64_t steps) {
    Level& level = levels_.back();
    ascent_.climb(candidate_, level.point, steps);
    level.bound = std::max(level.bound, ascent_.bound_from(level.point.value));
  }

  bool fathomed() {
    const Time bound = levels_.back().bound;
    const auto gap = static_cast<double>(incumbent_.value() - bound);
    if (gap > tolerance_ * static_cast<double>(bound)) return false;
    least_fathomed_ = std::min(least_fathomed_, bound);
    return true;
  }

  /// Cancels each variable whose reduced cost lifts the bound to the incumbent. A job's cheapest
  /// machine always stays, since the candidate is not fathomed.
  void fix_by_reduced_cost(const DualPoint& point) {
    for (int job = 0; job < instance_.jobs(); ++job) {
      if (candidate_.machines_of(job).size() == 1) continue;
      const double least = ascent_.cheapest(candidate_, job, point.multipliers).cost;
      candidate_.cancel_if(job, [&](int machine) {
        const double cost =
            point.multipliers[machine] * static_cast<double>(instance_.time(job, machine));
        return ascent_.bound_from(point.value + (cost - least)) >= incumbent_.value();
      });
    }
  }

  /// The job of the last backward step while it has a choice; otherwise the free job whose
  /// cheapest cost is largest.
  [[nodiscard]] int branching_job(const Level& level) const {
    if (level.job != no_job && candidate_.machines_of(level.job).size() > 1) return level.job;
    int chosen = no_job;
    double largest = -1;
    for (int job = 0; job < instance_.jobs(); ++job) {
      if (candidate_.machines_of(job).size() == 1) continue;
      const double cost = ascent_.cheapest(candidate_, job, level.point.multipliers).cost;
      if (cost > largest) {
        largest = cost;
        chosen = job;
      }
    }
    return chosen;
  }

  /// False if no variable is free. The one schedule left is then a relaxed solution, which the
  /// incumbent has seen.
  bool forward_step() {
    Level& level = levels_.back();
    fix_by_reduced_cost(level.point);
    level.job = branching_job(level);
    if (level.job == no_job) return false;
    level.machine = ascent_.cheapest(candidate_, level.job, level.point.multipliers).machine;
    level.mark = candidate_.mark();
    candidate_.cancel_if(level.job, [&](int machine) { return machine != level.machine; });
    levels_.push_back({.point = level.point, .bound = level.bound});
    return true;
  }

  void backward_step() {
    levels_.pop_back();
    if (levels_.empty()) return;
    const Level& level = levels_.back();
    candidate_.undo_to(level.mark);
    candidate_.cancel_if(level.job, [&](int machine) { return machine == level.machine; });
  }

  const Instance& instance_;
  Candidate candidate_;
  Incumbent incumbent_;
  Ascent ascent_;
  Budget nodes_;
  double tolerance_;
  std::vector<Level> levels_;
  Time least_fathomed_ = std::numeric_limits<Time>::max();
};

}  // namespace

Algorithm lagrangian_search() {
  std::vector<Parameter> parameters = ascent_parameters();
  parameters.insert(
      parameters.end(),
      {Parameter::integer("node_steps", "subgradient steps at each later node", 1, 1'000'000'000,
                          15),
       Parameter::real("tolerance", "accept a schedule within this percentage of the bound", 0, 100,
                       0),
       Parameter::integer("nodes", "the most nodes to search", 1, Budget::unlimited,
                          Budget::unlimited)});
  return {.name = "lagrangian-search",
          .summary = "Kang and Park's branch-and-bound on the subgradient bound",
          .parameters = std::move(parameters),
          .metrics = ascent_metrics(),
          .solve = [](const Instance& instance, Run& run) {
            return LagrangianSearch(instance, run)
                .solve(run.settings.integer("steps"), run.settings.integer("node_steps"));
          }};
}

}  // namespace fairgrid::unrelated_machines
