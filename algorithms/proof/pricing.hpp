// Two ways to look for prices that refute a case. Neither needs to be right: `appraise` decides.
#pragma once

#include "algorithms/proof/appraisal.hpp"

namespace fairgrid::proof {

/// What a case's search hands on to the cases within it.
struct Hints {
  std::vector<double> prices;
  std::vector<std::vector<int>> sets;
};

struct Pricing {
  Appraisal best;
  /// For each group and each of all jobs, how much of the job a fractional solution puts there.
  std::vector<std::vector<double>> shares;
};

/// The duals of the configuration LP. Exact, and quick where there are few kinds of job.
Pricing price_by_patterns(const OpenCase& open, Hints& hints, Stop stop);

/// Some steps toward them by the volume method. Only for machines with no need.
Pricing price_by_volume(const OpenCase& open, Hints& hints, Stop stop);

}  // namespace fairgrid::proof
