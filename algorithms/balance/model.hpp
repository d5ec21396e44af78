// An instance as the searches see it. Jobs that stay together are one item. Work, the number of
// jobs and each resource are dimensions alike, in which a machine's sum must lie within limits.
#pragma once

#include "algorithms/balance/instance.hpp"

namespace fairgrid::balance {

inline constexpr int work_dimension = 0;
inline constexpr int count_dimension = 1;

/// A number for each dimension of each item or machine.
class Amounts {
 public:
  Amounts() = default;
  Amounts(int rows, int dimensions)
      : dimensions_(dimensions), values_(static_cast<std::size_t>(rows) * dimensions) {}

  std::span<Size> operator[](int row) { return {values_.data() + row * dimensions_, dimensions_}; }
  std::span<const Size> operator[](int row) const {
    return {values_.data() + row * dimensions_, dimensions_};
  }

 private:
  std::size_t dimensions_ = 0;
  std::vector<Size> values_;
};

inline void add_to(std::span<Size> sums, std::span<const Size> amounts, Size times = 1) {
  for (std::size_t at = 0; at < sums.size(); ++at) sums[at] += times * amounts[at];
}

/// What a schedule has to meet: the rules, and perhaps a target for the goal.
struct Limits {
  Amounts least;
  Amounts most;
  Size moves = no_limit;
  /// If set, no more machines may hold items, and the others need not meet their limits.
  std::optional<int> most_used;

  [[nodiscard]] bool is_open(int machine) const { return most[machine][count_dimension] > 0; }
  [[nodiscard]] bool may_be_empty(int machine) const;
  [[nodiscard]] bool admit(int machine, std::span<const Size> sums) const;
  [[nodiscard]] bool have_room(int machine, std::span<const Size> sums,
                               std::span<const Size> more) const {
    for (std::size_t at = 0; at < sums.size(); ++at) {
      if (sums[at] + more[at] > most[machine][at]) return false;
    }
    return true;
  }
  void close(int machine);
};

struct Item {
  /// The lists of items that lie apart, of which it is one.
  std::vector<int> groups;
  /// A flag for each machine; empty if all are allowed.
  std::vector<bool> allowed;
  /// Under a limit on moves, the current machine of each of its jobs that has one.
  std::vector<int> homes;

  [[nodiscard]] bool allows(int machine) const { return allowed.empty() || allowed[machine]; }
  [[nodiscard]] int moves_to(int machine) const {
    int moves = 0;
    for (const int home : homes) moves += static_cast<int>(home != machine);
    return moves;
  }
  [[nodiscard]] int fewest_moves() const {
    int fewest = static_cast<int>(homes.size());
    for (const int home : homes) {
      if (home >= 0 && allows(home)) fewest = std::min(fewest, moves_to(home));
    }
    return fewest;
  }
  bool operator==(const Item&) const = default;
};

struct Model {
  int machines = 0;
  int dimensions = 0;
  /// From the most work to the least.
  std::vector<Item> items;
  Amounts needs;
  std::vector<std::vector<int>> groups;

  /// The rest follows from the above, by `summarise`.
  /// For each dimension and each number of items, the sum of so many of the largest.
  std::vector<std::vector<Size>> largest_sums;
  std::vector<Size> divisors;
  /// For each machine, the first that no item's list or home tells from it.
  std::vector<int> twins;
  /// For each machine, the items that it alone holds with the fewest moves. Those are
  /// `least_moves`.
  std::vector<std::vector<int>> residents;
  Size least_moves = 0;
  /// For each item, the machine whose resident it is, or `no_machine`.
  std::vector<int> home;

  void summarise();
  [[nodiscard]] int size() const { return static_cast<int>(items.size()); }
  [[nodiscard]] Size work(int item) const { return needs[item][work_dimension]; }
  [[nodiscard]] Size total(int dimension) const { return largest_sums[dimension].back(); }
  [[nodiscard]] Size smallest_sum(int dimension, Size count) const {
    return total(dimension) - largest_sums[dimension][size() - count];
  }
};

struct Question {
  Model model;
  Limits limits;
};

/// The question whether the rules can be met.
struct Translation : Question {
  explicit Translation(const Instance& instance);

  [[nodiscard]] Solution by_job(SolutionView machine_of_item) const;
  [[nodiscard]] Solution by_item(SolutionView machine_of_job) const;

  std::vector<int> item_of;
  /// Jobs must be both together and apart, or an item has no machine.
  bool is_contradictory = false;
};

/// The question for some items, in rising order, and some machines. Both are numbered anew.
Question part_of(const Model& model, const Limits& limits, std::span<const int> items,
                 std::span<const int> machines);

/// The open machines, in classes that neither the items nor the limits tell apart.
std::vector<std::vector<int>> machine_classes(const Model& model, const Limits& limits);

/// Whether the assignment meets the limits and the items' rules.
bool meets(const Model& model, const Limits& limits, SolutionView machine_of);

}  // namespace fairgrid::balance
