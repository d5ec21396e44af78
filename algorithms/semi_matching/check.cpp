// An alternating path moves one job along each of its steps, so it lightens its first machine and
// loads its last. The sum is least exactly when no such path reduces it (the paper's Theorem 2).
#include "algorithms/semi_matching/problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "algorithms/core/checks.hpp"
#include "algorithms/core/portable_math.hpp"

namespace fairgrid::semi_matching {
namespace {

double cost_at(const Cost& cost, int machine, int load) {
  const double k = load;
  switch (cost.kind) {
    case Cost::Kind::completion:
      return cost.times[machine] * (k * (k + 1) / 2);
    case Cost::Kind::sensor:
      return cost.times[machine] * (k * (k + 1) / 2) + cost.offsets[machine] * (k + 1);
    case Cost::Kind::power:
      return portable_pow(cost.times[machine], cost.exponent) * portable_pow(k, cost.exponent);
    default:
      return std::accumulate(cost.marginals[machine].begin(),
                             cost.marginals[machine].begin() + load, 0.0);
  }
}

double marginal_at(const Cost& cost, int machine, int load) {
  switch (cost.kind) {
    case Cost::Kind::completion:
      return cost.times[machine] * load;
    case Cost::Kind::sensor:
      return cost.times[machine] * load + cost.offsets[machine];
    case Cost::Kind::power:
      return portable_pow(cost.times[machine], cost.exponent) *
             (portable_pow(load, cost.exponent) - portable_pow(load - 1, cost.exponent));
    default:
      return cost.marginals[machine][load - 1];
  }
}

/// The loads of a feasible solution, initial ones included.
std::vector<int> checked_loads(const Instance& instance, SolutionView machine_of) {
  check_assignment(machine_of, instance.jobs(), instance.machines, Unassigned::allowed);
  std::vector<int> loads = instance.initial_loads;
  loads.resize(instance.machines);
  for (int job = 0; job < instance.jobs(); ++job) {
    const auto eligible = instance.eligible(job);
    const int machine = machine_of[job];
    if (machine < 0) {
      if (!eligible.empty()) throw InvalidAnswer(fmt::format("job {} is not assigned", job));
    } else if (std::ranges::find(eligible, machine) == eligible.end()) {
      throw InvalidAnswer(fmt::format("job {} may not use machine {}", job, machine));
    } else {
      ++loads[machine];
    }
  }
  return loads;
}

/// Finds alternating paths backwards, from the machines at which they end.
class PathAudit {
 public:
  PathAudit(const Instance& instance, SolutionView machine_of, std::vector<int> loads,
            double tolerance)
      : instance_(instance),
        machine_of_(machine_of.begin(), machine_of.end()),
        loads_(std::move(loads)),
        tolerance_(tolerance),
        first_candidate_(instance.machines + 1),
        candidates_(instance.edges.size()),
        steps_(instance.machines) {
    for (const int machine : instance.edges) ++first_candidate_[machine];
    std::partial_sum(first_candidate_.begin(), first_candidate_.end(), first_candidate_.begin());
    for (int job = 0; job < instance.jobs(); ++job) {
      for (const int other : instance.eligible(job)) candidates_[--first_candidate_[other]] = job;
    }
  }

  /// Going from the cheapest end up, each machine is first met from the cheapest that it reaches.
  bool has_cost_reducing_path() {
    std::vector<std::pair<double, int>> ends;
    for (int machine = 0; machine < instance_.machines; ++machine) {
      if (can_take_more(machine)) ends.emplace_back(next_marginal(machine), machine);
    }
    std::ranges::sort(ends);
    for (const auto& [cost, end] : ends) {
      if (steps_[end].reached) continue;
      for (const int start : reach_back({end})) {
        if (start != end && below(cost, last_marginal(start))) return true;
      }
    }
    return false;
  }

  /// A machine at the peak with no path to a cheaper slot proves the peak least. But machines that
  /// each have a path may compete for it, so we move jobs until one is stuck or none is left. The
  /// limit on rounds keeps the time linear, and may leave the question open.
  std::optional<bool> is_least_peak(double peak) {
    constexpr int most_rounds = 32;
    for (int round = 0; round < most_rounds; ++round) {
      std::vector<int> starts;
      std::vector<int> ends;
      for (int machine = 0; machine < instance_.machines; ++machine) {
        if (is_at(machine, peak)) starts.push_back(machine);
        if (has_room_below(machine, peak)) ends.push_back(machine);
      }
      if (starts.empty()) return false;
      std::ranges::fill(steps_, Step{});
      reach_back(std::move(ends));
      if (std::ranges::any_of(starts, [&](int start) { return !steps_[start].reached; })) {
        return true;
      }
      for (const int start : starts) follow_path(start, peak);
    }
    return std::nullopt;
  }

 private:
  /// A machine's way toward an end: the job to move, and where to.
  struct Step {
    int job = -1;
    int to = -1;
    bool reached = false;
    bool followed = false;
  };

  [[nodiscard]] bool below(double low, double high) const {
    return low < high - tolerance_ * std::abs(high);
  }
  [[nodiscard]] bool can_take_more(int machine) const {
    return instance_.cost.kind != Cost::Kind::table ||
           loads_[machine] < std::ssize(instance_.cost.marginals[machine]);
  }
  [[nodiscard]] double last_marginal(int machine) const {
    return marginal_at(instance_.cost, machine, loads_[machine]);
  }
  [[nodiscard]] double next_marginal(int machine) const {
    return marginal_at(instance_.cost, machine, loads_[machine] + 1);
  }
  [[nodiscard]] bool is_at(int machine, double peak) const {
    return loads_[machine] > 0 && !below(last_marginal(machine), peak);
  }
  [[nodiscard]] bool has_room_below(int machine, double peak) const {
    return can_take_more(machine) && below(next_marginal(machine), peak) && !is_at(machine, peak);
  }

  /// The ends, and every machine not yet reached that has a path to one of them.
  std::vector<int> reach_back(std::vector<int> found) {
    for (const int end : found) steps_[end].reached = true;
    for (std::size_t next = 0; next < found.size(); ++next) {
      const int to = found[next];
      for (int edge = first_candidate_[to]; edge < first_candidate_[to + 1]; ++edge) {
        const int from = machine_of_[candidates_[edge]];
        if (steps_[from].reached) continue;
        steps_[from] = {.job = candidates_[edge], .to = to, .reached = true};
        found.push_back(from);
      }
    }
    return found;
  }

  /// Moves the jobs on the path from a machine, unless an earlier path has used a part of it.
  void follow_path(int start, double peak) {
    int end = start;
    for (; steps_[end].job >= 0; end = steps_[end].to) {
      if (std::exchange(steps_[end].followed, true)) return;
    }
    if (!has_room_below(end, peak)) return;
    for (int from = start; from != end; from = steps_[from].to) {
      machine_of_[steps_[from].job] = steps_[from].to;
    }
    --loads_[start];
    ++loads_[end];
  }

  const Instance& instance_;
  Solution machine_of_;
  std::vector<int> loads_;
  double tolerance_;
  std::vector<int> first_candidate_;
  std::vector<int> candidates_;
  std::vector<Step> steps_;
};

double rounding_error(const Cost& cost, int largest_load) {
  if (is_integral(cost)) return 0;
  // The marginal of a power is a difference, which loses digits as the load grows.
  return 1e-12 + (cost.kind == Cost::Kind::power ? 1e-13 * largest_load : 0);
}

}  // namespace

Evaluation check(const Instance& instance, SolutionView machine_of) {
  std::vector<int> loads = checked_loads(instance, machine_of);
  double sum = 0;
  double peak = std::numeric_limits<double>::lowest();
  for (int machine = 0; machine < instance.machines; ++machine) {
    const int load = loads[machine];
    sum += cost_at(instance.cost, machine, load);
    if (load > 0) peak = std::max(peak, marginal_at(instance.cost, machine, load));
  }
  const int largest_load = std::ranges::max(loads);
  const double tolerance = rounding_error(instance.cost, largest_load);
  PathAudit audit(instance, machine_of, std::move(loads), tolerance);
  const bool summed = instance.goal == Goal::sum;
  return {.objective = summed ? sum : peak,
          .tolerance = tolerance,
          .optimal = summed ? !audit.has_cost_reducing_path() : audit.is_least_peak(peak),
          .metrics = {{"max_marginal", peak}, {"max_load", static_cast<double>(largest_load)}}};
}

}  // namespace fairgrid::semi_matching
