// Looks for a partition of the jobs among candidates: subsets that one machine could hold. As in
// Knuth's Algorithm X, it branches on the job that the fewest candidates hold.
//
// D. E. Knuth, "Dancing links", in Millennial Perspectives in Computer Science, 2000.
#pragma once

#include <functional>

#include "algorithms/identical/auto/subset_sums.hpp"
#include "algorithms/identical/target.hpp"
#include "algorithms/search/decision.hpp"

namespace fairgrid::identical {

/// Puts the least slack first, as ExactCover needs it.
void sort_by_slack(Sense sense, std::vector<Subset>& candidates, Budget& budget);

/// counting_bound, of some of the jobs.
Size bound_of(Sense sense, std::span<const Size> sizes, Members jobs, int machines, Budget& budget);

class ExactCover {
 public:
  /// Hears of each machine's jobs. It returns a harder target to go on with, or nothing to stop.
  using OnFound = std::function<std::optional<Target>(std::span<const Members>)>;

  ExactCover(std::span<const Size> sizes, OnFound on_found)
      : sizes_(sizes), on_found_(std::move(on_found)) {}

  /// The candidates include every subset of `jobs` in the target's window. `refuted` is said of the
  /// last target that OnFound returned, if it returned any.
  Decision search(std::span<const Subset> candidates, Subset jobs, int machines, Target target,
                  Budget& budget);

 private:
  Decision share(std::span<const Subset> candidates, Subset jobs, int machines, Size worst,
                 Budget& budget);
  std::span<const Subset> keep_fitting(std::span<const Subset> candidates, Subset jobs,
                                       int machines, Budget& budget);

  std::span<const Size> sizes_;
  OnFound on_found_;
  Target target_;
  std::vector<Members> chosen_;
  /// For each number of machines left, room for the candidates that still fit.
  std::vector<std::vector<Subset>> fitting_;
};

}  // namespace fairgrid::identical
