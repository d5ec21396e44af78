// The thesis's benchmark (section 5.2): a steady-state genetic algorithm whose chromosome is the
// machine of each job.
#include <array>

#include "algorithms/fair_allocation/machine_loads.hpp"
#include "algorithms/fair_allocation/problem.hpp"

namespace fairgrid::fair_allocation {
namespace {

struct Member {
  double score = 0;
  Solution machine_of;
};

class Evolution {
 public:
  Evolution(const Instance& instance, Run& run)
      : instance_(instance),
        run_(run),
        mutation_(run.settings.real("mutation")),
        loads_(instance) {}

  Solution run() {
    const auto size = run_.settings.integer("pool");
    do {
      pool_.push_back(random_member());
    } while (std::ssize(pool_) < size && !run_.stop.requested());
    std::ranges::stable_sort(pool_, std::greater{}, &Member::score);
    run_.report(pool_.front().score);

    const int half = static_cast<int>(pool_.size()) / 2;
    for (auto left = run_.settings.integer("iterations"); left > 0 && !run_.stop.requested();
         --left) {
      mate(0, half, std::span(children_).subspan<0, 2>());
      mate(0, half, std::span(children_).subspan<2, 2>());
      mate(half, static_cast<int>(pool_.size()) - half, std::span(children_).subspan<4, 2>());
      for (Member& child : children_) {
        mutate(child.machine_of);
        replace_lowest(child);
      }
    }
    return pool_.front().machine_of;
  }

 private:
  /// The jobs in random order, each to a random machine that has room.
  Member random_member() {
    std::vector<int> order(instance_.jobs());
    for (int job = 0; job < instance_.jobs(); ++job) order[job] = job;
    run_.random.shuffle(order);
    loads_.clear();
    Solution machine_of(order.size(), no_machine);
    std::vector<int> roomy;
    for (const int job : order) {
      if (run_.stop.requested()) break;
      roomy.clear();
      for (int machine = 0; machine < instance_.machines(); ++machine) {
        if (loads_.fits(machine, job)) roomy.push_back(machine);
      }
      if (roomy.empty()) continue;
      machine_of[job] = roomy[run_.random.below(roomy.size())];
      loads_.add(machine_of[job], job);
    }
    return {loads_.lowest_score(), std::move(machine_of)};
  }

  /// Crosses two different parents from a part of the pool at a random point.
  void mate(int first, int count, std::span<Member, 2> children) {
    const int mother = run_.random.below(count);
    const int father = (mother + 1 + run_.random.below(count - 1)) % count;
    Solution& one = children[0].machine_of = pool_[first + mother].machine_of;
    Solution& other = children[1].machine_of = pool_[first + father].machine_of;
    const int point = 1 + run_.random.below(std::max(1, instance_.jobs() - 1));
    std::swap_ranges(one.begin() + point, one.end(), other.begin() + point);
  }

  void mutate(Solution& machine_of) {
    if (!run_.random.chance(mutation_)) return;
    const int job = run_.random.below(instance_.jobs());
    machine_of[job] = run_.random.below(instance_.machines());
  }

  void replace_lowest(Member& child) {
    if (!loads_.assign(child.machine_of)) return;
    child.score = loads_.lowest_score();
    if (child.score <= pool_.back().score) return;
    const auto place = std::ranges::upper_bound(pool_, child.score, std::greater{}, &Member::score);
    if (place == pool_.begin()) run_.report(child.score);
    std::swap(pool_.back(), child);
    std::rotate(place, pool_.end() - 1, pool_.end());
  }

  const Instance& instance_;
  Run& run_;
  double mutation_;
  MachineLoads loads_;
  /// The best first.
  std::vector<Member> pool_;
  std::array<Member, 6> children_;
};

}  // namespace

Algorithm genetic() {
  return {.name = "genetic",
          .summary = "the thesis's genetic algorithm: one-point crossover in a steady pool",
          .parameters = {Parameter::integer("pool", "solutions in the pool", 4, 100'000, 100),
                         Parameter::integer("iterations", "rounds of six children", 0,
                                            1'000'000'000, 2000),
                         Parameter::real("mutation", "a child's chance to mutate", 0, 1, 0.01)},
          .solve = [](const Instance& instance, Run& run) -> Answer {
            return {.solution = Evolution(instance, run).run()};
          }};
}

}  // namespace fairgrid::fair_allocation
