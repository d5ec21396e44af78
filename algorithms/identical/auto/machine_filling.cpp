#include "algorithms/identical/auto/machine_filling.hpp"

#include <bit>
#include <numeric>

#include "algorithms/identical/auto/dominance.hpp"

namespace fairgrid::identical {

Subset all_jobs(const Instance& instance) {
  return {std::reduce(instance.sizes.begin(), instance.sizes.end()),
          ~Members{0} >> (64 - instance.jobs())};
}

void offer_members(Incumbent& incumbent, std::span<const Members> machines) {
  Solution machine_of(incumbent.instance().jobs());
  for (int machine = 0; machine < std::ssize(machines); ++machine) {
    for (Members jobs = machines[machine]; jobs != 0; jobs &= jobs - 1) {
      machine_of[std::countr_zero(jobs)] = machine;
    }
  }
  incumbent.offer(std::move(machine_of));
}

MachineFilling::MachineFilling(Incumbent& incumbent, Budget& budget, int most_candidates)
    : incumbent_(incumbent),
      instance_(incumbent.instance()),
      budget_(budget),
      most_candidates_(most_candidates),
      chosen_(instance_.machines),
      cover_(instance_.sizes, [this](std::span<const Members> machines) {
        std::ranges::copy(machines, chosen_.begin());
        return std::nullopt;
      }) {
  const Rest all{all_jobs(instance_), instance_.machines, incumbent.next_target()};
  choices_ = MachineChoices::list(instance_.sizes, all.jobs.members, all.window().most, budget);
}

Decision MachineFilling::decide(Target target) {
  const Decision decision = share({all_jobs(instance_), instance_.machines, target});
  if (decision == Decision::found) offer_members(incumbent_, chosen_);
  return decision;
}

Decision MachineFilling::share(Rest rest) {
  const auto [jobs, machines, target] = rest;
  if (machines == 1 || jobs.members == 0) {
    std::fill_n(chosen_.begin(), machines, 0);
    chosen_[0] = jobs.members;
    return target.met_by(jobs.sum) ? Decision::found : Decision::refuted;
  }
  const Size bound = bound_of(target.sense, instance_.sizes, jobs.members, machines, budget_);
  if (!target.met_by(bound)) return Decision::refuted;
  if (target.covering()) {
    const auto forced = forced_machine(instance_.sizes, jobs.members, machines, target.load);
    if (forced) return share_after(rest, *forced);
  }
  if (const auto strained = promising_strained_machines(rest); strained && strained->size() <= 2) {
    return choose_among(*strained, rest);
  }
  if (machines == instance_.machines) {
    return choices_ ? share(rest, incumbent_.bound().load, *choices_) : Decision::unfinished;
  }
  const auto choices =
      MachineChoices::list(instance_.sizes, jobs.members, rest.window().most, budget_);
  return choices ? share(rest, bound, *choices) : Decision::unfinished;
}

Decision MachineFilling::share(Rest rest, Size bound, const MachineChoices& choices) {
  candidates_.clear();
  const auto keep = [&](Subset one) {
    candidates_.push_back(one);
    return std::ssize(candidates_) < most_candidates_;
  };
  const bool listed = choices.all_with_largest(rest.window(), keep) &&
                      (candidates_.empty() || choices.all_without_largest(rest.window(), keep));
  if (!budget_.spend(2 * choices.pass_work() + 10 * std::ssize(candidates_))) {
    return Decision::unfinished;
  }
  if (!listed) return fill_one_machine(rest, bound, choices);
  return cover_.search(candidates_, rest.jobs, rest.machines, rest.target, budget_);
}

Decision MachineFilling::fill_one_machine(Rest rest, Size bound, const MachineChoices& choices) {
  budget_.spend(6 * choices.pass_work());
  const std::int64_t worst = choices.count(rest.target.up_to(bound));
  if (worst == 0) return Decision::refuted;
  const std::int64_t with_largest = choices.count_with_largest(rest.window());
  const auto strained = promising_strained_machines(rest);
  if (strained && std::ssize(*strained) < std::min(worst, with_largest)) {
    return choose_among(*strained, rest);
  }
  return worst < with_largest ? choose_worst(rest, bound, choices)
                              : choose_with_largest(rest, choices);
}

/// Among nearly equal sizes, the machines with the fewest jobs need the largest, and those with
/// the most need the smallest.
std::optional<std::vector<Subset>> MachineFilling::promising_strained_machines(Rest rest) {
  const Sense sense = rest.target.sense;
  std::optional<std::vector<Subset>> strained;
  {
    // A fraction of the work of listing the subsets.
    Budget part = budget_.part(2 << std::min(std::popcount(rest.jobs.members) / 2, 20));
    strained = strained_machines(sense, instance_.sizes, rest.jobs.members, rest.machines,
                                 rest.window(), part);
  }
  if (!strained) return strained;
  std::erase_if(*strained, [&](Subset one) {
    const Members others = without(rest.jobs, one).members;
    return !rest.target.met_by(
        bound_of(sense, instance_.sizes, others, rest.machines - 1, budget_));
  });
  return strained;
}

Decision MachineFilling::choose_among(const std::vector<Subset>& options, Rest rest) {
  for (const Subset& one : options) {
    const Decision decision = share_after(rest, one);
    if (decision != Decision::refuted) return decision;
  }
  return Decision::refuted;
}

/// When some machines must hold more jobs than others, the window is wide. The worst machine's load
/// still lies between the target and the bound, and is a target for the rest.
Decision MachineFilling::choose_worst(Rest rest, Size bound, const MachineChoices& choices) {
  Decision decision = Decision::refuted;
  const auto fails = [&](Subset worst) {
    decision = share_after({rest.jobs, rest.machines, {rest.target.sense, worst.sum}}, worst);
    return decision == Decision::refuted;
  };
  const Window window = rest.target.up_to(bound);
  const bool all_fail =
      choices.all_with_largest(window, fails) && choices.all_without_largest(window, fails);
  return all_fail ? Decision::refuted : decision;
}

/// Small jobs make many subsets, but few of them fit beside a large job.
Decision MachineFilling::choose_with_largest(Rest rest, const MachineChoices& choices) {
  const Members jobs = rest.jobs.members;
  Decision decision = Decision::unfinished;
  const bool all_fail = choices.all_with_largest(rest.window(), [&](Subset one) {
    decision = budget_.spend(20) ? Decision::refuted : Decision::unfinished;
    if (!is_dominated(instance_.sizes, jobs, one, jobs & -jobs, rest.target)) {
      decision = share_after(rest, one);
    }
    return decision == Decision::refuted;
  });
  return all_fail ? Decision::refuted : decision;
}

Decision MachineFilling::share_after(Rest rest, Subset chosen) {
  if (!budget_.spend(10)) return Decision::unfinished;
  chosen_[rest.machines - 1] = chosen.members;
  return share({without(rest.jobs, chosen), rest.machines - 1, rest.target});
}

}  // namespace fairgrid::identical
