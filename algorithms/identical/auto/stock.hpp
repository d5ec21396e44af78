#pragma once

#include <numeric>

#include "algorithms/identical/target.hpp"

namespace fairgrid::identical {

/// The kind of each job of one machine.
using Pattern = std::vector<int>;

/// The jobs that are still free, by kind, from the largest down.
struct Stock {
  Stock() = default;
  explicit Stock(const Instance& instance) {
    for (const Size size : instance.sizes) {
      if (sizes.empty() || sizes.back() != size) {
        sizes.push_back(size);
        counts.push_back(0);
      }
      ++counts.back();
    }
  }

  [[nodiscard]] int kinds() const { return static_cast<int>(sizes.size()); }
  [[nodiscard]] Size total() const {
    return std::inner_product(sizes.begin(), sizes.end(), counts.begin(), Size{0});
  }
  [[nodiscard]] Size load(const Pattern& pattern) const {
    Size load = 0;
    for (const int kind : pattern) load += sizes[kind];
    return load;
  }

  /// Whether all these jobs are free.
  [[nodiscard]] bool holds(std::span<const int> jobs) const {
    return std::ranges::all_of(
        jobs, [&](int kind) { return counts[kind] >= std::ranges::count(jobs, kind); });
  }

  /// Of each machine in a schedule of all these jobs, its largest as far as they are needed or fit.
  /// Those that then miss the target are left out.
  [[nodiscard]] std::vector<Pattern> patterns_in(SolutionView machine_of, Target target) const;
  /// A machine for each pattern, in order. The other jobs have `no_machine`.
  [[nodiscard]] Solution schedule_of(std::span<const Pattern> patterns) const;

  std::vector<Size> sizes;
  std::vector<int> counts;
};

}  // namespace fairgrid::identical
