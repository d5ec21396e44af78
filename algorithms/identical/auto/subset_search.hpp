// An exact search for few jobs of any size, after Schreiber and Korf's cached iterative weakening.
// If all machines meet a target near the mean, each load lies in a narrow window. Few subsets of
// the jobs have such a sum: list them once, and look for some that partition the jobs. The target
// eases from the bound until some do.
//
// E. L. Schreiber, R. E. Korf and M. D. Moffitt, "Optimal multi-way number partitioning", Journal
//   of the ACM 65(4), 2018.
#pragma once

#include "algorithms/identical/auto/exact_cover.hpp"
#include "algorithms/identical/auto/incumbent.hpp"
#include "algorithms/identical/auto/subset_scan.hpp"

namespace fairgrid::identical {

inline constexpr int most_jobs_for_subsets = 64;

class SubsetSearch {
 public:
  /// Among many small sizes, too many subsets share a sum.
  static bool suits(const Instance& instance) {
    constexpr int few_jobs = 16;
    constexpr Size small_size = 2000;
    return instance.jobs() <= few_jobs ||
           (instance.jobs() <= most_jobs_for_subsets && instance.sizes[0] > small_size);
  }

  /// It lists up to `most_candidates` subsets at a time.
  explicit SubsetSearch(Incumbent& incumbent, int most_candidates = 1 << 20);

  /// A further call keeps the list, and the pace at which the target eases.
  void advance(Budget& budget);

  /// Whether the subsets have not yet proved too many to list.
  [[nodiscard]] bool listing() const { return !too_many_; }

 private:
  bool list_candidates(Budget& budget);
  Decision cover(Target target, Budget& budget);
  Decision weaken(Budget& budget, auto easiest, auto decide);

  Incumbent& incumbent_;
  Subset all_;
  int most_candidates_;
  int list_length_;
  ExactCover cover_;
  std::optional<SubsetScan> scan_;
  /// The candidates are all the subsets in this target's window.
  std::optional<Target> listed_;
  std::vector<Subset> candidates_;
  bool too_many_ = false;
  Size step_ = 0;
  /// On the present target, and on the last.
  std::int64_t work_ = 0;
  std::int64_t last_work_ = 0;
};

}  // namespace fairgrid::identical
