// Balance: give every job to a machine, keep every rule, and reach a goal on the machines' loads.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "algorithms/core/problem.hpp"
#include "algorithms/identical/instance.hpp"

namespace fairgrid::balance {

using identical::Size;

inline constexpr int most_jobs = 10'000'000;
inline constexpr int most_machines = 10'000'000;
inline constexpr Size no_limit = largest_exact_integer;
/// In `current`: the job is on a machine that no longer exists, so it has to move.
inline constexpr int gone_machine = -2;

enum class Goal { largest, smallest, spread, fewest };
inline constexpr std::array<std::string_view, 4> goal_names{"largest", "smallest", "spread",
                                                            "fewest"};

Goal goal_named(std::string_view name);
inline std::string name_of(Goal goal) { return std::string(goal_names.at(static_cast<int>(goal))); }
constexpr Sense sense_of(Goal goal) {
  return goal == Goal::smallest ? Sense::maximise : Sense::minimise;
}

/// No number, one for all machines, or one for each.
struct PerMachine {
  std::vector<Size> values;

  explicit operator bool() const { return !values.empty(); }
  [[nodiscard]] Size of(int machine, Size otherwise) const {
    return values.empty() ? otherwise : values[values.size() == 1 ? 0 : machine];
  }
  [[nodiscard]] bool is_uniform() const;
  bool operator==(const PerMachine&) const = default;
};

struct Resource {
  std::string name;
  std::vector<Size> needs;
  PerMachine capacity;
  bool operator==(const Resource&) const = default;
};

/// Under the goal `fewest`, a machine with no job is not used, and no limit applies to it.
struct Instance {
  Goal goal = Goal::largest;
  int machines = 1;
  std::vector<Size> sizes;
  /// In parts of `speed_unit`, a power of ten.
  PerMachine speeds;
  Size speed_unit = 1;
  PerMachine initial_loads;

  PerMachine min_jobs;
  PerMachine max_jobs;
  /// The machines' numbers of jobs differ by at most one.
  bool equal_counts = false;
  /// On a machine's load.
  PerMachine capacity;
  std::vector<Resource> resources;
  std::vector<std::vector<int>> together;
  std::vector<std::vector<int>> apart;
  /// Empty, or for each job its machines; nothing stands for all.
  std::vector<std::optional<std::vector<int>>> allowed;
  /// Empty, or for each job its machine today. A new job has `no_machine`, and never counts as
  /// moved.
  std::vector<int> current;
  std::optional<Size> max_moves;

  [[nodiscard]] int jobs() const { return static_cast<int>(sizes.size()); }
  /// Of a machine whose jobs' sizes add up to `work`. This very float is the load, to the check and
  /// to the searches alike, so they need no tolerance.
  [[nodiscard]] double load(int machine, Size work) const {
    const auto whole = static_cast<double>(initial_loads.of(machine, 0) + work);
    if (!speeds) return whole;
    return whole * static_cast<double>(speed_unit) / static_cast<double>(speeds.of(machine, 1));
  }
  /// The most work that the capacity leaves room for; negative if the initial load passes it.
  [[nodiscard]] Size room(int machine) const;
  [[nodiscard]] bool is_move(int job, int machine) const {
    return !current.empty() && current[job] != no_machine && current[job] != machine;
  }
  bool operator==(const Instance&) const = default;
};

/// Throws InputError for lists of the wrong length, numbers out of range, or sums above 2^53.
/// Rules that cannot be met are no error.
void validate(const Instance& instance);

}  // namespace fairgrid::balance
