// After Schreiber and Korf's cached iterative weakening. If all machines reach a target near the
// mean, each load lies in a narrow range. Few subsets of the jobs have such a sum: list them once,
// and look for some that partition the jobs. The target falls from the bound until some do.
#include "algorithms/machine_covering/auto/subset_search.hpp"

#include <bit>
#include <numeric>

#include "algorithms/machine_covering/auto/subset_sums.hpp"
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
        sums_(SubsetSums::list(instance_.sizes, all_.members,
                               heaviest(all_, instance_.machines, incumbent.value() + 1), budget)),
        chosen_(instance_.machines),
        candidates_(instance_.machines + 1) {}

  Cover decide(Size target) {
    if (!sums_) return Cover::unknown;
    const Cover cover = share(all_, instance_.machines, target, *sums_);
    if (cover != Cover::found) return cover;
    Solution machine_of(instance_.jobs());
    for (int machine = 0; machine < instance_.machines; ++machine) {
      for (Members jobs = chosen_[machine]; jobs != 0; jobs &= jobs - 1) {
        machine_of[std::countr_zero(jobs)] = machine;
      }
    }
    incumbent_.offer(std::move(machine_of));
    return cover;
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

  Cover give_to_last_machine(Subset jobs, Size target) {
    chosen_[0] = jobs.members;
    return jobs.sum >= target ? Cover::found : Cover::impossible;
  }

  Cover share(Subset jobs, int machines, Size target) {
    if (machines == 1) return give_to_last_machine(jobs, target);
    if (bound_of(jobs, machines) < target) return Cover::impossible;
    const auto sums =
        SubsetSums::list(instance_.sizes, jobs.members, heaviest(jobs, machines, target), budget_);
    return sums ? share(jobs, machines, target, *sums) : Cover::unknown;
  }

  Cover share(Subset jobs, int machines, Size target, const SubsetSums& sums) {
    std::vector<Subset>& candidates = candidates_[machines];
    candidates.clear();
    const bool listed = sums.all_between(target, heaviest(jobs, machines, target), [&](Subset one) {
      candidates.push_back(one);
      return std::ssize(candidates) < most_candidates_;
    });
    if (!budget_.spend(sums.pass_work() + 10 * std::ssize(candidates))) return Cover::unknown;
    if (!listed) return choose_lightest(jobs, machines, target, sums);
    std::ranges::sort(candidates, {}, [](Subset one) { return std::pair(one.sum, one.members); });
    budget_.spend(60 * std::ssize(candidates));
    return partition(jobs, machines, target);
  }

  /// When some machines must hold more jobs than others, the range of loads is wide. The lightest
  /// machine's range is still narrow, and its load is a target for the rest.
  Cover choose_lightest(Subset jobs, int machines, Size target, const SubsetSums& sums) {
    Cover cover = Cover::impossible;
    const bool tried_all = sums.all_between(target, bound_of(jobs, machines), [&](Subset lightest) {
      chosen_[machines - 1] = lightest.members;
      cover = budget_.spend(10) ? share(without(jobs, lightest), machines - 1, lightest.sum)
                                : Cover::unknown;
      return cover == Cover::impossible;
    });
    return tried_all ? Cover::impossible : cover;
  }

  /// Branches on the candidate that holds the largest job.
  Cover partition(Subset jobs, int machines, Size target) {
    if (machines == 1) return give_to_last_machine(jobs, target);
    const Members largest = jobs.members & -jobs.members;
    for (const Subset& candidate : candidates_[machines]) {
      if ((candidate.members & largest) == 0) continue;
      if (budget_.exhausted()) return Cover::unknown;
      const Subset rest = without(jobs, candidate);
      if (!keep_candidates(rest, machines - 1, target)) continue;
      if (bound_of(rest, machines - 1) < target) continue;
      chosen_[machines - 1] = candidate.members;
      const Cover cover = partition(rest, machines - 1, target);
      if (cover != Cover::impossible) return cover;
    }
    return Cover::impossible;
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
  std::optional<SubsetSums> sums_;
  std::vector<Members> chosen_;
  /// For each number of machines left, the subsets that one of them could hold, lightest first.
  std::vector<std::vector<Subset>> candidates_;
};

}  // namespace

void search_subsets(Incumbent& incumbent, Budget& budget, int most_candidates) {
  if (incumbent.proven()) return;
  SubsetSearch search(incumbent, budget, most_candidates);
  const Size ideal = counting_bound(incumbent.instance().sizes, incumbent.instance().machines);
  Cover cover = Cover::impossible;
  while (cover == Cover::impossible && !incumbent.proven()) {
    // The work grows steeply with the distance from the ideal, so that distance grows slowly.
    const Size gap = incumbent.bound() - incumbent.value();
    const Size step = std::max((ideal - incumbent.bound()) / 2, gap / 1024);
    const Size target = incumbent.bound() - std::min(step, gap - 1);
    cover = search.decide(target);
    if (cover == Cover::impossible) incumbent.tighten(target - 1);
  }
  close_gap(incumbent, budget, [&](Size target) { return search.decide(target); });
}

}  // namespace fairgrid::machine_covering
