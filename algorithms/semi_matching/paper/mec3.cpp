// Maximum edge-cost cycle cancelling (Algorithm 1): look for a cost-reducing path from the machine
// whose last job is dearest. Cancel the path; or, if there is none, remove all that was reached.

#include "algorithms/search/machine_heap.hpp"
#include "algorithms/semi_matching/paper/methods.hpp"
#include "algorithms/semi_matching/problem.hpp"

namespace fairgrid::semi_matching {
namespace {

Solution random_start(const Instance& instance, Random& random) {
  Solution machine_of(instance.jobs(), no_machine);
  for (int job = 0; job < instance.jobs(); ++job) {
    const auto eligible = instance.eligible(job);
    if (!eligible.empty()) machine_of[job] = eligible[random.below(eligible.size())];
  }
  return machine_of;
}

struct Dearer {
  bool operator()(KeyedMachine<double> one, KeyedMachine<double> other) const {
    return one.key > other.key;
  }
};

class CycleCanceller {
 public:
  CycleCanceller(const Instance& instance, const Costs& costs, Schedule& schedule, double floor)
      : instance_(instance),
        costs_(costs),
        schedule_(schedule),
        floor_(floor),
        heap_(instance.machines),
        nodes_(instance.machines) {
    for (int machine = 0; machine < instance.machines; ++machine) {
      nodes_[machine].next_cost = costs.slot(machine, schedule.load(machine) + 1);
      if (schedule.load(machine) > 0 && last_cost(machine) > floor) {
        heap_.promote({last_cost(machine), machine});
      }
    }
  }

  /// Whether it ran to its end.
  bool run(bool early_stop, Budget& budget) {
    while (!heap_.entries().empty()) {
      const auto [cost, root] = heap_.top();
      if (cost <= floor_) break;
      if (nodes_[root].removed) {
        heap_.pop();
      } else if (const int end = find_path(root, cost, budget); end != no_machine) {
        cancel_path(root, end);
      } else if (budget.exhausted()) {
        return false;
      } else if (early_stop) {
        break;
      } else {
        for (const int machine : tree_) nodes_[machine].removed = true;
      }
    }
    return true;
  }

 private:
  struct Node {
    double next_cost = 0;
    /// The job by which the search came here.
    int entered_by = no_job;
    bool visited = false;
    bool removed = false;
  };

  [[nodiscard]] double last_cost(int machine) const {
    return costs_.slot(machine, schedule_.load(machine));
  }

  /// Depth first, but it looks at all of a machine's neighbours before it descends to one.
  int find_path(int root, double cost, Budget& budget) {
    tree_ = stack_ = {root};
    nodes_[root].visited = true;
    for (std::int64_t work = 1; !stack_.empty() && budget.spend(std::exchange(work, 1));) {
      const int from = stack_.back();
      stack_.pop_back();
      for (int job = schedule_.first_job(from); job != no_job; job = schedule_.next_job(job)) {
        work += std::ssize(instance_.eligible(job));
        for (const int machine : instance_.eligible(job)) {
          Node& node = nodes_[machine];
          if (node.visited) continue;
          node.entered_by = job;
          if (node.next_cost < cost) return machine;
          node.visited = true;
          tree_.push_back(machine);
          stack_.push_back(machine);
        }
      }
    }
    return no_machine;
  }

  void cancel_path(int root, int end) {
    for (int to = end; to != root;) {
      const int job = nodes_[to].entered_by;
      schedule_.move(job, std::exchange(to, schedule_.machine_of(job)));
    }
    for (const int machine : tree_) nodes_[machine].visited = false;
    for (const int machine : {root, end}) {
      nodes_[machine].next_cost = costs_.slot(machine, schedule_.load(machine) + 1);
    }
    if (schedule_.load(root) == 0) {
      heap_.pop();
    } else {
      heap_.demote_top(last_cost(root));
    }
    heap_.promote({last_cost(end), end});
  }

  const Instance& instance_;
  const Costs& costs_;
  Schedule& schedule_;
  double floor_;
  MachineHeap<double, Dearer, true> heap_;
  std::vector<Node> nodes_;
  std::vector<int> tree_;
  std::vector<int> stack_;
};

Answer solve_by_mec3(const Instance& instance, Run& run) {
  const Costs costs(instance);
  Schedule schedule(instance, run.settings.text("start") == "random"
                                  ? random_start(instance, run.random)
                                  : least_flexible_first(instance, costs, run));
  const bool early_stop = instance.goal == Goal::max && run.settings.flag("early_stop");
  Budget budget(Budget::unlimited, run.stop);
  const bool proven = CycleCanceller(instance, costs, schedule, -infinity).run(early_stop, budget);
  return std::move(schedule).answer(costs, proven);
}

}  // namespace

bool lower_peak(const Instance& instance, const Costs& costs, double floor, Schedule& schedule,
                Budget& budget) {
  return CycleCanceller(instance, costs, schedule, floor).run(true, budget);
}

Algorithm mec3() {
  return {.name = "mec3",
          .summary = "exact: cancels cost-reducing paths from the dearest machine",
          .parameters = {Parameter::flag("early_stop",
                                         "for the goal max, end at the first failed search", true),
                         Parameter::choice("start", "the first assignment", {"lfj-lfm", "random"},
                                           "lfj-lfm")},
          .solve = solve_by_mec3};
}

}  // namespace fairgrid::semi_matching
