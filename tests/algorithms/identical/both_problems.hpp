#pragma once

#include <gtest/gtest.h>

#include "algorithms/identical/auto/incumbent.hpp"
#include "algorithms/identical/bounds.hpp"
#include "algorithms/identical/problem.hpp"
#include "algorithms/identical_machines/problem.hpp"
#include "algorithms/machine_covering/problem.hpp"
#include "tests/algorithms/identical/enumeration.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::identical {

/// Runs a test for machine covering, and for the makespan.
class BothProblems : public ::testing::TestWithParam<Sense> {
 protected:
  static testing::Solved solve(std::string_view algorithm, const Instance& instance,
                               const Settings& settings = {}, std::uint64_t seed = 1,
                               Stop stop = {}) {
    return testing::solve(problem(), algorithm, instance, settings, seed, stop);
  }
  static Problem problem() {
    return GetParam() == Sense::maximise ? machine_covering::problem()
                                         : identical_machines::problem();
  }
  static Target target(double load) { return {GetParam(), static_cast<Size>(load)}; }
  static Target optimum_of(const Instance& instance) {
    constexpr int few_jobs = 10;
    return {GetParam(), instance.jobs() <= few_jobs ? optimum_by_enumeration(GetParam(), instance)
                                                    : optimum_by_subsets(GetParam(), instance)};
  }
  /// With the mean load as its bound, which leaves the most to a search.
  static Incumbent loosely_bounded(const Instance& instance) {
    const Size total = std::reduce(instance.sizes.begin(), instance.sizes.end());
    return {instance, {GetParam(), total / instance.machines}};
  }

  const Sense sense = GetParam();
};

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a name to declare.
#define FOR_BOTH_PROBLEMS(Suite)                                    \
  using Suite = BothProblems;                                       \
  INSTANTIATE_TEST_SUITE_P(                                         \
      , Suite, ::testing::Values(Sense::maximise, Sense::minimise), \
      [](const auto& run) { return run.param == Sense::maximise ? "Covering" : "Makespan"; })
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace fairgrid::identical
