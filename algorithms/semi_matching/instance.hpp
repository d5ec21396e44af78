#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace fairgrid::semi_matching {

inline constexpr int most_jobs = 100'000'000;
inline constexpr int most_machines = 100'000'000;
inline constexpr int most_edges = 2'000'000'000;
inline constexpr int largest_initial_load = 1'000'000'000;

/// The summed cost, or the largest marginal cost g(k) - g(k - 1) of a loaded machine.
enum class Goal { sum, max };

/// Each machine's convex cost g(k) of a load k. Whole numbers give exact results.
struct Cost {
  enum class Kind {
    completion,  ///< time * k (k + 1) / 2
    power,       ///< (time * k) ^ exponent
    sensor,      ///< (time * k / 2 + offset) (k + 1)
    table        ///< the sum of the machine's first k marginals
  };

  Kind kind = Kind::completion;
  std::vector<double> times;
  double exponent = 2;
  std::vector<double> offsets;
  std::vector<std::vector<double>> marginals;

  bool operator==(const Cost&) const = default;
};

/// Give each of the identical jobs to one of the machines that it may use.
struct Instance {
  int machines = 1;
  /// Job j may use edges[first_edge[j]] up to edges[first_edge[j + 1]]. Repeats are harmless.
  std::vector<std::int32_t> first_edge{0};
  std::vector<std::int32_t> edges;
  Cost cost;
  Goal goal = Goal::sum;
  /// The jobs that each machine holds already, which count in its cost. Empty for none.
  std::vector<std::int32_t> initial_loads;
  /// Whether a job may have no machine. A solution gives such a job -1.
  bool skip_unassignable = false;

  [[nodiscard]] int jobs() const { return static_cast<int>(first_edge.size()) - 1; }
  [[nodiscard]] std::span<const std::int32_t> eligible(int job) const {
    return {edges.data() + first_edge[job], edges.data() + first_edge[job + 1]};
  }
  [[nodiscard]] int initial_load(int machine) const {
    return initial_loads.empty() ? 0 : initial_loads[machine];
  }
  void add_job(std::span<const std::int32_t> eligible_machines) {
    edges.insert(edges.end(), eligible_machines.begin(), eligible_machines.end());
    first_edge.push_back(static_cast<std::int32_t>(edges.size()));
  }
  bool operator==(const Instance&) const = default;
};

/// Whether every number that defines the cost is whole.
bool is_integral(const Cost& cost);

/// Throws InputError unless the graph is sound, every cost is convex and defined for every load
/// that can occur, and no objective of whole costs can pass 2^53.
void validate(const Instance& instance);

}  // namespace fairgrid::semi_matching
