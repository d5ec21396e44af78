#pragma once

#include "algorithms/semi_matching/schedule.hpp"

namespace fairgrid::semi_matching {

/// The step of MEC3: moves jobs along a path from a machine to a cheaper slot. The machines must
/// come by falling cost, since a search that fails removes all that it reached from later ones.
class PathCanceller {
 public:
  PathCanceller(const Instance& instance, const Costs& costs, Schedule& schedule)
      : instance_(instance), costs_(costs), schedule_(schedule), nodes_(instance.machines) {
    for (int machine = 0; machine < instance.machines; ++machine) update_next_cost(machine);
  }

  [[nodiscard]] bool is_removed(int machine) const { return nodes_[machine].reached; }
  [[nodiscard]] double last_cost(int machine) const {
    return costs_.slot(machine, schedule_.load(machine));
  }

  /// `cost` is the root's last. Returns the machine that gained a job, or `no_machine` if there is
  /// no path or the budget ran out.
  int cancel_from(int root, double cost, Budget& budget) {
    const int end = find_path(root, cost, budget);
    if (end == no_machine) return no_machine;
    for (int to = end; to != root;) {
      const int job = nodes_[to].entered_by;
      schedule_.move(job, std::exchange(to, schedule_.machine_of(job)));
    }
    for (const int machine : tree_) nodes_[machine].reached = false;
    update_next_cost(root);
    update_next_cost(end);
    return end;
  }

 private:
  struct Node {
    double next_cost = 0;
    /// The job by which the search came here.
    int entered_by = no_job;
    /// By this search, or by one that failed.
    bool reached = false;
  };

  void update_next_cost(int machine) {
    nodes_[machine].next_cost = costs_.slot(machine, schedule_.load(machine) + 1);
  }

  /// Depth first, but it looks at all of a machine's neighbours before it descends to one.
  int find_path(int root, double cost, Budget& budget) {
    tree_ = stack_ = {root};
    nodes_[root].reached = true;
    for (std::int64_t work = 1; !stack_.empty() && budget.spend(std::exchange(work, 1));) {
      const int from = stack_.back();
      stack_.pop_back();
      for (int job = schedule_.first_job(from); job != no_job; job = schedule_.next_job(job)) {
        work += std::ssize(instance_.eligible(job));
        for (const int machine : instance_.eligible(job)) {
          Node& node = nodes_[machine];
          if (node.reached) continue;
          node.entered_by = job;
          if (node.next_cost < cost) return machine;
          node.reached = true;
          tree_.push_back(machine);
          stack_.push_back(machine);
        }
      }
    }
    return no_machine;
  }

  const Instance& instance_;
  const Costs& costs_;
  Schedule& schedule_;
  std::vector<Node> nodes_;
  std::vector<int> tree_;
  std::vector<int> stack_;
};

}  // namespace fairgrid::semi_matching
