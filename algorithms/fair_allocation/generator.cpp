#include "algorithms/fair_allocation/problem.hpp"

#include <cmath>
#include <numeric>

namespace fairgrid::fair_allocation {
namespace {

/// Uniform in (0, 100].
std::vector<double> draw_row(std::size_t jobs, Random& random) {
  std::vector<double> row(jobs);
  for (double& value : row) value = 100 * (1 - random.real());
  return row;
}

double draw_factor(bool diverse, Random& random) { return diverse ? random.real(0.8, 1.2) : 1; }

JobValues draw_benefits(const Settings& cell, const std::vector<double>& workloads,
                        Random& random) {
  const std::string& relation = cell.text("relation");
  const bool diverse = cell.text("quality") == "D";
  // The tables of scenario R come out only with one draw for each job, and no quality.
  const bool by_machine = relation == "P" || (diverse && relation != "R");
  JobValues benefits;
  benefits.rows.resize(by_machine ? cell.integer("m") : 1);
  for (auto& row : benefits.rows) {
    if (relation == "R" || relation == "P") {
      row = draw_row(workloads.size(), random);
      continue;
    }
    const double quality = draw_factor(diverse, random);
    row = workloads;
    for (double& value : row) {
      if (relation == "X") value *= value;
      if (relation == "A") value = std::sqrt(value);
      value *= quality;
    }
  }
  return benefits;
}

}  // namespace

std::vector<Parameter> grid() {
  return {Parameter::integer("n", "jobs", 1, most_jobs),
          Parameter::integer("m", "machines", 1, most_machines),
          Parameter::choice("relation",
                            "benefit to workload: Linear, conveX, concAve, Random for each job, "
                            "or random for each Pair",
                            {"L", "X", "A", "R", "P"}, "L"),
          Parameter::choice("quality", "machine quality: Identical or Diverse", {"I", "D"}, "I"),
          Parameter::choice("tightness", "capacity: Loose (all of the work) or Tight (3/4 of it)",
                            {"L", "T"}, "L"),
          Parameter::choice("capacity", "capacities: Identical or Diverse", {"I", "D"}, "I")};
}

Instance generate(const Settings& cell, Random& random) {
  const std::vector<double> workloads = draw_row(cell.integer("n"), random);
  Instance instance{.capacities = std::vector<double>(cell.integer("m")),
                    .workloads = {{workloads}},
                    .benefits = draw_benefits(cell, workloads, random)};
  const double share = cell.text("tightness") == "T" ? 0.75 : 1;
  const double standard =
      share * std::accumulate(workloads.begin(), workloads.end(), 0.0) / instance.machines();
  for (double& capacity : instance.capacities) {
    capacity = standard * draw_factor(cell.text("capacity") == "D", random);
  }
  return instance;
}

}  // namespace fairgrid::fair_allocation
