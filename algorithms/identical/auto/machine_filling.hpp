// Decides a target for up to 64 jobs whose subsets are too many to list. It fills one machine in
// every way, choosing the one with the fewest ways, until the rest can be listed.
#pragma once

#include "algorithms/identical/auto/exact_cover.hpp"
#include "algorithms/identical/auto/incumbent.hpp"
#include "algorithms/identical/auto/machine_choices.hpp"

namespace fairgrid::identical {

Subset all_jobs(const Instance& instance);

/// Offers the schedule in which each machine has these jobs.
void offer_members(Incumbent& incumbent, std::span<const Members> machines);

class MachineFilling {
 public:
  MachineFilling(Incumbent& incumbent, Budget& budget, int most_candidates);

  /// Offers what it finds. The target is one that the incumbent misses.
  Decision decide(Target target);

 private:
  /// The jobs and machines that are left, and what they must meet.
  struct Rest {
    Subset jobs;
    int machines;
    Target target;
    [[nodiscard]] Window window() const { return target.window(jobs.sum, machines); }
  };

  Decision share(Rest rest);
  Decision share(Rest rest, Size bound, const MachineChoices& choices);
  Decision fill_one_machine(Rest rest, Size bound, const MachineChoices& choices);
  std::optional<std::vector<Subset>> promising_strained_machines(Rest rest);
  Decision choose_among(const std::vector<Subset>& options, Rest rest);
  Decision choose_worst(Rest rest, Size bound, const MachineChoices& choices);
  Decision choose_with_largest(Rest rest, const MachineChoices& choices);
  Decision share_after(Rest rest, Subset chosen);

  Incumbent& incumbent_;
  const Instance& instance_;
  Budget& budget_;
  int most_candidates_;
  std::optional<MachineChoices> choices_;
  std::vector<Members> chosen_;
  std::vector<Subset> candidates_;
  ExactCover cover_;
};

}  // namespace fairgrid::identical
