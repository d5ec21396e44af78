#include "algorithms/fair_allocation/instance.hpp"

#include <fmt/format.h>

#include <numeric>

#include "algorithms/core/checks.hpp"

namespace fairgrid::fair_allocation {
namespace {

// Within this range no product or quotient that an algorithm forms leaves the doubles.
bool in_range(double number) { return number >= 1e-50 && number <= largest_exact_integer; }

void validate_values(const Instance& instance, const JobValues& values, std::string_view what) {
  if (!values.shared() && values.rows.size() != instance.capacities.size()) {
    throw InputError(fmt::format("a job needs one {}, or one for each machine", what));
  }
  for (const auto& row : values.rows) {
    if (std::ssize(row) != instance.jobs()) {
      throw InputError(
          fmt::format("there are {} jobs, but {} have a {}", instance.jobs(), row.size(), what));
    }
    for (int job = 0; job < instance.jobs(); ++job) {
      if (row[job] == 0 || in_range(row[job])) continue;
      throw InputError(fmt::format(
          "the {} of job {} must be 0 or lie between 1e-50 and 2^53, not {}", what, job, row[job]));
    }
  }
}

}  // namespace

void validate_size(std::size_t jobs, std::size_t machines) {
  check_count(machines, most_machines, "machines");
  check_count(jobs, most_jobs, "jobs");
  check_count(jobs * machines, most_pairs, "pairs of a job and a machine");
}

void validate(const Instance& instance) {
  validate_size(instance.workloads.rows.empty() ? 0 : instance.jobs(), instance.machines());
  validate_values(instance, instance.workloads, "workload");
  validate_values(instance, instance.benefits, "benefit");
  bool bounded = false;
  for (int machine = 0; machine < instance.machines(); ++machine) {
    const double capacity = instance.capacities[machine];
    if (!in_range(capacity)) {
      throw InputError(fmt::format(
          "the capacity of machine {} must lie between 1e-50 and 2^53, not {}", machine, capacity));
    }
    const auto& row = instance.benefits.on(machine);
    bounded = bounded || std::accumulate(row.begin(), row.end(), 0.0) / capacity <= 0x1p53;
  }
  if (!bounded) throw InputError("the benefits are too large: the lowest score could pass 2^53");
}

}  // namespace fairgrid::fair_allocation
