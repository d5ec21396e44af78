// After Schreiber and Korf's cached iterative weakening. If all machines reach a target near the
// mean, each load lies in a narrow range. Few subsets of the jobs have such a sum: list them once,
// and look for some that partition the jobs. The target falls from the bound until some do. Where
// they are too many to list, fill one machine in every way first.
//
// E. L. Schreiber, R. E. Korf and M. D. Moffitt, "Optimal multi-way number partitioning", Journal
//   of the ACM 65(4), 2018.
#include "algorithms/machine_covering/auto/subset_search.hpp"

#include <bit>
#include <cassert>
#include <numeric>

#include "algorithms/identical/machine_choices.hpp"
#include "algorithms/machine_covering/auto/dominance.hpp"
#include "algorithms/machine_covering/bounds.hpp"

namespace fairgrid::machine_covering {
namespace {

class SubsetSearch {
 public:
  SubsetSearch(Incumbent& incumbent, Budget& budget, int most_candidates)
      : incumbent_(incumbent),
        instance_(incumbent.instance()),
        budget_(budget),
        most_candidates_(most_candidates),
        all_{std::reduce(instance_.sizes.begin(), instance_.sizes.end()),
             ~Members{0} >> (64 - instance_.jobs())},
        choices_(MachineChoices::list(instance_.sizes, all_.members,
                                      heaviest(all_, instance_.machines, incumbent.value() + 1),
                                      budget)),
        chosen_(instance_.machines),
        candidates_(instance_.machines + 1) {}

  /// The smallest load is the sum of some jobs.
  void round_bound_to_a_sum() {
    if (!choices_) return;
    incumbent_.tighten(choices_->heaviest_up_to(incumbent_.bound()));
    budget_.spend(2 * choices_->pass_work());
  }

  Decision decide(Size target) {
    const Decision decision = share(all_, instance_.machines, target);
    if (decision != Decision::found) return decision;
    Solution machine_of(instance_.jobs());
    for (int machine = 0; machine < instance_.machines; ++machine) {
      for (Members jobs = chosen_[machine]; jobs != 0; jobs &= jobs - 1) {
        machine_of[std::countr_zero(jobs)] = machine;
      }
    }
    incumbent_.offer(std::move(machine_of));
    return decision;
  }

 private:
  static Size heaviest(Subset jobs, int machines, Size target) {
    return jobs.sum - (machines - 1) * target;
  }
  static Subset without(Subset jobs, Subset taken) {
    return {jobs.sum - taken.sum, jobs.members & ~taken.members};
  }

  Size bound_of(Subset jobs, int machines) {
    budget_.spend(300);
    std::vector<Size> sizes;
    sizes.reserve(instance_.jobs());
    for (Members left = jobs.members; left != 0; left &= left - 1) {
      sizes.push_back(instance_.sizes[std::countr_zero(left)]);
    }
    return counting_bound(sizes, machines);
  }

  Decision give_to_last_machine(Subset jobs, Size target) {
    chosen_[0] = jobs.members;
    return jobs.sum >= target ? Decision::found : Decision::refuted;
  }

  Decision share(Subset jobs, int machines, Size target) {
    if (machines == 1) return give_to_last_machine(jobs, target);
    const Size bound = bound_of(jobs, machines);
    if (bound < target) return Decision::refuted;
    if (const auto forced = forced_machine(instance_.sizes, jobs.members, machines, target)) {
      return share_the_rest(jobs, machines, *forced, target);
    }
    if (const auto sparse = promising_sparse_machines(jobs, machines, target);
        sparse && sparse->size() <= 2) {
      return choose_among(*sparse, jobs, machines, target);
    }
    if (machines == instance_.machines) {
      return choices_ ? share(jobs, machines, target, incumbent_.bound(), *choices_)
                      : Decision::unfinished;
    }
    const auto choices = MachineChoices::list(instance_.sizes, jobs.members,
                                              heaviest(jobs, machines, target), budget_);
    return choices ? share(jobs, machines, target, bound, *choices) : Decision::unfinished;
  }

  Decision share(Subset jobs, int machines, Size target, Size bound,
                 const MachineChoices& choices) {
    const Size most = heaviest(jobs, machines, target);
    std::vector<Subset>& candidates = candidates_[machines];
    candidates.clear();
    const auto keep = [&](Subset one) {
      candidates.push_back(one);
      return std::ssize(candidates) < most_candidates_;
    };
    const bool listed = choices.all_with_largest(target, most, keep) &&
                        (candidates.empty() || choices.all_without_largest(target, most, keep));
    if (!budget_.spend(2 * choices.pass_work() + 10 * std::ssize(candidates))) {
      return Decision::unfinished;
    }
    if (listed) {
      std::ranges::sort(candidates, {}, [](Subset one) { return std::pair(one.sum, one.members); });
      budget_.spend(60 * std::ssize(candidates));
      return partition(jobs, machines, target);
    }
    return fill_one_machine(jobs, machines, target, bound, choices);
  }

  /// Branches on whichever machine can be filled in the fewest ways.
  Decision fill_one_machine(Subset jobs, int machines, Size target, Size bound,
                            const MachineChoices& choices) {
    budget_.spend(6 * choices.pass_work());
    const std::int64_t lightest = choices.count(target, bound);
    if (lightest == 0) return Decision::refuted;
    const std::int64_t with_largest =
        choices.count_with_largest(target, heaviest(jobs, machines, target));
    const auto sparse = promising_sparse_machines(jobs, machines, target);
    if (sparse && std::ssize(*sparse) < std::min(lightest, with_largest)) {
      return choose_among(*sparse, jobs, machines, target);
    }
    return lightest < with_largest ? choose_lightest(jobs, machines, target, bound, choices)
                                   : choose_with_largest(jobs, machines, target, choices);
  }

  /// Among nearly equal sizes, the machines with the fewest jobs need the largest.
  std::optional<std::vector<Subset>> promising_sparse_machines(Subset jobs, int machines,
                                                               Size target) {
    std::optional<std::vector<Subset>> sparse;
    {
      // A fraction of the work of listing the subsets.
      Budget part = budget_.part(2 << std::min(std::popcount(jobs.members) / 2, 20));
      sparse = sparse_machines(instance_.sizes, jobs.members, machines, target,
                               heaviest(jobs, machines, target), part);
    }
    if (!sparse) return sparse;
    std::erase_if(*sparse,
                  [&](Subset one) { return bound_of(without(jobs, one), machines - 1) < target; });
    return sparse;
  }

  Decision choose_among(const std::vector<Subset>& options, Subset jobs, int machines,
                        Size target) {
    for (const Subset& one : options) {
      const Decision decision = share_the_rest(jobs, machines, one, target);
      if (decision != Decision::refuted) return decision;
    }
    return Decision::refuted;
  }

  /// When some machines must hold more jobs than others, the range of loads is wide. The lightest
  /// machine's range is still narrow, and its load is a target for the rest.
  Decision choose_lightest(Subset jobs, int machines, Size target, Size bound,
                           const MachineChoices& choices) {
    Decision decision = Decision::refuted;
    const auto fails = [&](Subset lightest) {
      decision = share_the_rest(jobs, machines, lightest, lightest.sum);
      return decision == Decision::refuted;
    };
    const bool all_fail = choices.all_with_largest(target, bound, fails) &&
                          choices.all_without_largest(target, bound, fails);
    return all_fail ? Decision::refuted : decision;
  }

  /// Small jobs make many subsets, but few of them fit beside a large job.
  Decision choose_with_largest(Subset jobs, int machines, Size target,
                               const MachineChoices& choices) {
    Decision decision = Decision::unfinished;
    const bool all_fail =
        choices.all_with_largest(target, heaviest(jobs, machines, target), [&](Subset one) {
          decision = budget_.spend(20) ? Decision::refuted : Decision::unfinished;
          if (!is_dominated(instance_.sizes, jobs.members, one, target)) {
            decision = share_the_rest(jobs, machines, one, target);
          }
          return decision == Decision::refuted;
        });
    return all_fail ? Decision::refuted : decision;
  }

  Decision share_the_rest(Subset jobs, int machines, Subset chosen, Size target) {
    if (!budget_.spend(10)) return Decision::unfinished;
    chosen_[machines - 1] = chosen.members;
    return share(without(jobs, chosen), machines - 1, target);
  }

  /// Branches on the candidate that holds the largest job.
  Decision partition(Subset jobs, int machines, Size target) {
    if (machines == 1) return give_to_last_machine(jobs, target);
    const Members largest = jobs.members & -jobs.members;
    for (const Subset& candidate : candidates_[machines]) {
      if ((candidate.members & largest) == 0) continue;
      if (budget_.exhausted()) return Decision::unfinished;
      if (is_dominated(instance_.sizes, jobs.members, candidate, target)) continue;
      const Subset rest = without(jobs, candidate);
      if (!keep_candidates(rest, machines - 1, target)) continue;
      if (bound_of(rest, machines - 1) < target) continue;
      chosen_[machines - 1] = candidate.members;
      const Decision decision = partition(rest, machines - 1, target);
      if (decision != Decision::refuted) return decision;
    }
    return Decision::refuted;
  }

  /// Keeps the candidates that still fit, and says whether each job is in one.
  bool keep_candidates(Subset jobs, int machines, Size target) {
    const Size most = heaviest(jobs, machines, target);
    candidates_[machines].clear();
    Members held = 0;
    std::int64_t seen = 0;
    for (const Subset& candidate : candidates_[machines + 1]) {
      if (candidate.sum > most) break;
      ++seen;
      if ((candidate.members & ~jobs.members) != 0) continue;
      candidates_[machines].push_back(candidate);
      held |= candidate.members;
    }
    budget_.spend(20 + 2 * seen);
    return held == jobs.members;
  }

  Incumbent& incumbent_;
  const Instance& instance_;
  Budget& budget_;
  int most_candidates_;
  Subset all_;
  std::optional<MachineChoices> choices_;
  std::vector<Members> chosen_;
  /// For each number of machines left, the subsets that one of them could hold, lightest first.
  std::vector<std::vector<Subset>> candidates_;
};

}  // namespace

void search_subsets(Incumbent& incumbent, Budget& budget, int most_candidates) {
  assert(incumbent.instance().jobs() <= most_jobs_for_subsets);
  if (incumbent.proven()) return;
  SubsetSearch search(incumbent, budget, most_candidates);
  search.round_bound_to_a_sum();
  Decision decision = Decision::refuted;
  // The work can grow steeply as the target falls, so the steps grow as fast as it allows.
  Size step = 0;
  std::int64_t last_work = 0;
  while (decision == Decision::refuted && !incumbent.proven()) {
    const Size gap = incumbent.bound() - incumbent.value();
    step = std::clamp(step, gap / 256, gap - 1);
    const Size target = incumbent.bound() - step;
    const std::int64_t spent_before = budget.spent();
    decision = search.decide(target);
    if (decision == Decision::refuted) incumbent.tighten(target - 1);
    const std::int64_t work = budget.spent() - spent_before;
    step += 1 + (work < last_work + last_work / 2 ? 2 * step : step / 2);
    last_work = work;
  }
  close_gap(incumbent, budget, [&](Size target) { return search.decide(target); });
}

}  // namespace fairgrid::machine_covering
