// Looks for a partition of the jobs among candidates: subsets that one machine could hold. It
// branches on the lightest machine, or as in Knuth's Algorithm X on the job that the fewest
// candidates hold, whichever leaves fewer choices.
//
// D. E. Knuth, "Dancing links", in Millennial Perspectives in Computer Science, 2000.
#pragma once

#include <functional>

#include "algorithms/identical/auto/candidates.hpp"
#include "algorithms/identical/target.hpp"
#include "algorithms/search/decision.hpp"

namespace fairgrid::identical {

/// counting_bound, of some of the jobs.
Size bound_of(Sense sense, std::span<const Size> sizes, Members jobs, int machines, Budget& budget);

class ExactCover {
 public:
  /// Hears of each machine's jobs. It returns a harder target to go on with, or nothing to stop.
  using OnFound = std::function<std::optional<Target>(std::span<const Members>)>;

  ExactCover(std::span<const Size> sizes, OnFound on_found)
      : sizes_(sizes), on_found_(std::move(on_found)) {}

  /// `subsets` includes every subset of `jobs` in the target's window. `refuted` is said of
  /// `target()`, which OnFound may have changed.
  Decision search(std::span<const Subset> subsets, Subset jobs, int machines, Target target,
                  Budget& budget);

  /// The target of the last search, if it was unfinished and had found nothing.
  [[nodiscard]] std::optional<Target> interrupted() const;
  /// Goes on with that search. It must be given the same subsets and jobs.
  Decision resume(std::span<const Subset> subsets, Subset jobs, Budget& budget);
  void forget_interruption() { interrupted_at_ = 0; }

  [[nodiscard]] Target target() const { return target_; }

 private:
  /// What is left to share, and the most that it weighs.
  struct Rest {
    Subset jobs;
    int machines;
    std::int64_t weight;
    /// Among the machines that are filled.
    Size worst_load;
  };

  [[nodiscard]] Size sum_of(Members jobs) const;
  [[nodiscard]] std::int32_t scaled_slack(Size load) const;
  std::span<Candidate> keep_fitting(std::span<const Candidate> candidates, Rest rest);
  Decision share(std::span<const Candidate> candidates, Rest rest);
  Decision share_after(std::span<const Candidate> candidates, Rest rest, Candidate chosen);
  Decision branch_on_job(std::span<const Candidate> candidates, Rest rest, Members anchor);

  std::span<const Size> sizes_;
  OnFound on_found_;
  Budget* budget_ = nullptr;
  Target target_;
  /// Candidates' slacks are from this target, times this scale.
  Target first_target_;
  double slack_scale_ = 0;
  std::vector<Members> chosen_;
  /// With so many machines left the budget ended, or 0. `chosen_` then holds the way there.
  int interrupted_at_ = 0;
  /// For each number of machines left, room for the candidates that still fit.
  std::vector<std::vector<Candidate>> fitting_;
};

}  // namespace fairgrid::identical
