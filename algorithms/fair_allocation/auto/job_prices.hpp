#pragma once

#include <array>
#include <bit>

#include "algorithms/fair_allocation/auto/covers.hpp"

namespace fairgrid::fair_allocation {

/// Whole prices on the jobs, so that sums are exact. Disjoint covers cost no more than all the
/// jobs that they are drawn from; if the cheapest cover of each machine does, there are none.
class JobPrices {
 public:
  /// The prices are scaled to a total of about 2^40.
  explicit JobPrices(const std::vector<double>& prices);

  [[nodiscard]] std::int64_t of(JobSet jobs) const {
    std::int64_t sum = 0;
    for (const auto& byte : bytes_) {
      sum += byte[jobs & 0xff];
      jobs >>= 8;
    }
    return sum;
  }

 private:
  std::vector<std::array<std::int64_t, 256>> bytes_;
};

/// Prices that make the machines' cheapest covers dear, by subgradient steps. No list is empty.
JobPrices price_jobs(const std::vector<std::vector<JobSet>>& covers, int jobs, Budget& budget);

}  // namespace fairgrid::fair_allocation
