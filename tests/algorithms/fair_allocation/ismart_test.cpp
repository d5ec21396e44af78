#include <gtest/gtest.h>

#include <numeric>
#include <set>

#include "tests/algorithms/fair_allocation/enumeration.hpp"

namespace fairgrid::fair_allocation {
namespace {

/// The thesis's Algorithms 1 to 3, line by line.
Solution pseudocode(const Instance& instance) {
  std::set<int> machines;
  std::set<int> jobs;
  for (int machine = 0; machine < instance.machines(); ++machine) machines.insert(machine);
  for (int job = 0; job < instance.jobs(); ++job) jobs.insert(job);
  std::vector<double> residual = instance.capacities;
  std::vector<double> benefits(instance.machines());
  Solution machine_of(instance.jobs(), -1);
  std::set<int> tried;
  int lowest = 0;
  while (!machines.empty() && !jobs.empty()) {
    if (tried.empty()) {
      lowest = std::ranges::min(machines, {}, [&](int machine) {
        return std::pair{benefits[machine] / instance.capacities[machine], residual[machine]};
      });
    }
    int highest = -1;
    for (const int job : jobs) {
      if (tried.contains(job)) continue;
      if (highest < 0 || instance.benefit(lowest, job) > instance.benefit(lowest, highest)) {
        highest = job;
      }
    }
    tried.insert(highest);
    const double workload = instance.workload(lowest, highest);
    if (residual[lowest] + capacity_tolerance * instance.capacities[lowest] >= workload) {
      machine_of[highest] = lowest;
      residual[lowest] -= workload;
      benefits[lowest] += instance.benefit(lowest, highest);
      jobs.erase(highest);
      tried.clear();
    }
    if (tried == jobs) {
      machines.erase(lowest);
      tried.clear();
    }
  }
  return machine_of;
}

TEST(Ismart, GivesThePseudocodesAssignment) {
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    const Instance instance = small_instance(seed, 30);
    ASSERT_EQ(solve("ismart", instance).solution, pseudocode(instance)) << seed;
  }
  Random random(1);
  for (const std::string& scenario : scenarios("LXARP")) {
    const Instance instance = draw(20, 200, scenario, random);
    ASSERT_EQ(solve("ismart", instance).solution, pseudocode(instance)) << scenario;
  }
}

TEST(Ismart, SeesTiesThatOnlyOneMachineHas) {
  const double above = std::nextafter(1.0, 2);
  for (const JobValues& benefits :
       {JobValues{{{1, above, 0.5}, {3, 3, 1.5}}}, JobValues{{{1, 1, 0.5}, {1, above, 0.5}}}}) {
    const Instance instance{{2, 1}, {{{1, 1, 1}}}, benefits};
    EXPECT_EQ(solve("ismart", instance).solution, pseudocode(instance));
  }
}

Instance power_law(std::vector<double> capacities, const std::vector<double>& qualities,
                   const std::vector<double>& workloads, double power) {
  Instance instance{std::move(capacities), {{workloads}}};
  for (const double quality : qualities) {
    for (double& value : instance.benefits.rows.emplace_back(workloads)) {
      value = quality * std::pow(value, power);
    }
  }
  return instance;
}

double share_of_optimum(const Instance& instance) {
  return *solve("ismart", instance).objective / enumerate(instance);
}

/// The factor of Theorems 3 to 8. The convex one depends on the most jobs that a machine can hold
/// when it first refuses one, which the thesis takes to be n - m - 1.
double guarantee(const Instance& instance, double power, int most_held) {
  const auto [smallest, largest] = std::ranges::minmax(instance.capacities);
  if (power <= 1) return std::pow(smallest, power - 1) / std::pow(2, power);
  std::vector<double> workloads = instance.workloads.on(0);
  std::ranges::sort(workloads, std::greater{});
  const double beta_high = workloads.front() / smallest;
  const double beta_low = workloads[instance.machines() - 1] / largest;
  const double filled = std::min(std::pow(2, -power), most_held / std::pow(most_held + 1, power));
  return std::max(filled, std::pow(beta_low, power)) / std::pow(beta_high, power - 1);
}

/// Within the theorems' assumptions: class 1 has diverse capacities, class 2 diverse qualities.
std::optional<Instance> theorem_instance(int thesis_class, double power, Random& random) {
  const int machines = 1 + random.below(3);
  std::vector<double> capacities(machines, random.real(2, 8));
  std::vector<double> qualities(machines, 1);
  for (double& value : thesis_class == 1 ? capacities : qualities) value *= random.real(1, 2);
  std::vector<double> workloads(machines + 1 + random.below(6));
  const double largest = random.real(1, std::ranges::min(capacities));
  for (double& workload : workloads) workload = random.real(1, largest);
  if (std::reduce(workloads.begin(), workloads.end()) <=
      std::reduce(capacities.begin(), capacities.end())) {
    return std::nullopt;
  }
  return power_law(capacities, qualities, workloads, power);
}

TEST(Theorems, ThreeToEightHoldWithTheCorrectedCount) {
  Random random(1);
  for (const int thesis_class : {1, 2}) {
    for (const double power : {0.2, 0.5, 0.9, 1.0, 1.3, 2.0, 3.0}) {
      for (int tested = 0; tested < 400;) {
        const auto instance = theorem_instance(thesis_class, power, random);
        if (!instance) continue;
        ++tested;
        ASSERT_GE(share_of_optimum(*instance) + 1e-12,
                  guarantee(*instance, power, instance->jobs() - instance->machines()))
            << "class " << thesis_class << ", t = " << power;
      }
    }
  }
}

TEST(Theorems, FourAndSevenFailAsPrinted) {
  const Instance instance = power_law({17}, {1}, {6, 6, 6}, 3);
  EXPECT_DOUBLE_EQ(share_of_optimum(instance), 1);
  EXPECT_DOUBLE_EQ(guarantee(instance, 3, 3 - 1 - 1), 289.0 / 288);
}

TEST(Theorems, ExamplesOneToSixAreTight) {
  for (const int machines : {1, 2, 4}) {
    for (const double power : {0.5, 1.0, 2.0}) {
      std::vector<double> workloads(2 * machines + 1, 1);
      workloads.back() += 1e-6;
      const Instance instance = power_law(std::vector<double>(machines, 2), {1}, workloads, power);
      EXPECT_NEAR(share_of_optimum(instance), 0.5, 1e-5);
      EXPECT_NEAR(guarantee(instance, power, machines), 0.5, 1e-5);
    }
  }
}

}  // namespace
}  // namespace fairgrid::fair_allocation
