// What the machines can collect when each job has a price. A better solution would collect every
// price once, so if even their dearest sets fall short of that, there is none.
//
// G. L. Nemhauser and Z. Ullmann, "Discrete dynamic programming and capital allocation",
//   Management Science 15(9), 1969.
#pragma once

#include "algorithms/proof/open_case.hpp"

namespace fairgrid::proof {

/// For every job, placed or not.
using Prices = std::vector<Amount>;

/// A knapsack grew past what the checker could hold, or the stop came.
struct GaveUp {};

struct Appraisal {
  Prices prices;
  /// What the dearest sets collect beyond the free jobs' prices. Below zero, it refutes the case.
  __int128_t surplus = 0;
  /// For each group, the dearest set for one of its machines.
  std::vector<std::vector<int>> sets;
  /// For each group, the jobs whose use would not cost more than the surplus.
  std::vector<std::vector<int>> affordable;
  /// The checker's work, in partial sets.
  std::int64_t states = 0;

  [[nodiscard]] bool refutes() const { return surplus < 0; }
};

/// Refutes the case with no knapsack, if the prices are within the work or the gain, and that is
/// enough.
std::optional<Appraisal> appraise_plainly(const OpenCase& open, const Prices& prices);

/// Throws GaveUp.
Appraisal appraise(const OpenCase& open, Prices prices, Stop stop);

}  // namespace fairgrid::proof
