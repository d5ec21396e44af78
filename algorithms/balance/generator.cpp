// Everyday families. Each draws sizes, and then rules that one hidden schedule keeps.
#include <cmath>
#include <numeric>

#include "algorithms/balance/problem.hpp"
#include "algorithms/core/names.hpp"
#include "algorithms/core/portable_math.hpp"

namespace fairgrid::balance {
namespace {

struct Draw {
  Instance instance;
  Random& random;

  /// Jobs are dealt in turn, so neighbours lie apart.
  [[nodiscard]] int hidden_machine(int job) const { return job % instance.machines; }

  [[nodiscard]] Size hidden_peak(const std::vector<Size>& amounts) const {
    std::vector<Size> sums(instance.machines);
    for (int job = 0; job < instance.jobs(); ++job) sums[hidden_machine(job)] += amounts[job];
    return std::ranges::max(sums);
  }

  void log_normal_sizes(double median, double deviation) {
    for (Size& size : instance.sizes)
      size = 1 + std::llround(median * portable_exp(random.normal(0, deviation)));
  }

  void uniform_sizes(Size largest) {
    for (Size& size : instance.sizes) size = random.between(largest / 20, largest);
  }

  void add_speeds() {
    instance.speed_unit = 10;
    for (int machine = 0; machine < instance.machines; ++machine)
      instance.speeds.values.push_back(5 * random.between(2, 5));
  }

  /// Neighbours get the same size, and must lie apart.
  void add_replicas(int copies) {
    copies = std::min(copies, instance.machines);
    for (int job = 0; copies > 1 && job + copies <= instance.jobs(); job += copies) {
      std::vector<int>& group = instance.apart.emplace_back(copies);
      std::iota(group.begin(), group.end(), job);
      std::fill_n(instance.sizes.begin() + job, copies, instance.sizes[job]);
    }
  }

  /// The hidden schedule fills each machine to within a twentieth.
  void add_resource(const char* name) {
    Resource resource{name, std::vector<Size>(instance.jobs())};
    const Size each = (instance.jobs() + instance.machines - 1) / instance.machines;
    for (Size& need : resource.needs) need = random.between(10, 190);
    std::vector<Size> sums(instance.machines);
    for (int job = 0; job < instance.jobs(); ++job)
      sums[hidden_machine(job)] += resource.needs[job];
    for (int job = 0; job < instance.jobs(); ++job)
      resource.needs[job] = resource.needs[job] * 100 * each / sums[hidden_machine(job)];
    resource.capacity = {{105 * each}};
    instance.resources.push_back(std::move(resource));
  }

  void add_lists(double share) {
    instance.allowed.resize(instance.jobs());
    for (int job = 0; job < instance.jobs(); ++job) {
      if (!random.chance(share)) continue;
      std::vector<int> machines{hidden_machine(job), random.below(instance.machines),
                                random.below(instance.machines)};
      std::ranges::sort(machines);
      machines.erase(std::unique(machines.begin(), machines.end()), machines.end());
      instance.allowed[job] = std::move(machines);
    }
  }

  void add_bundles() {
    for (int job = 0; job + instance.machines < instance.jobs(); ++job) {
      if (random.chance(0.2)) instance.together.push_back({job, job + instance.machines});
    }
  }
};

struct Family {
  const char* name;
  void (*draw)(Draw&);
};

constexpr std::array families{
    Family{"teams",
           [](Draw& draw) {
             for (Size& rating : draw.instance.sizes)
               rating = std::max<Size>(100, std::llround(draw.random.normal(1500, 300)));
             draw.instance.equal_counts = true;
           }},
    Family{"shards",
           [](Draw& draw) {
             draw.log_normal_sizes(3000, 0.8);
             draw.add_speeds();
           }},
    Family{"replicas",
           [](Draw& draw) {
             draw.log_normal_sizes(2000, 0.7);
             draw.add_replicas(3);
             draw.instance.equal_counts = true;
           }},
    Family{"services",
           [](Draw& draw) {
             draw.uniform_sizes(4000);
             draw.add_resource("cpu");
           }},
    Family{"rebalancing",
           [](Draw& draw) {
             draw.log_normal_sizes(300, 0.7);
             for (int job = 0; job < draw.instance.jobs(); ++job)
               draw.instance.current.push_back(draw.hidden_machine(job));
             draw.instance.max_moves = 1 + draw.instance.machines * 2 / 3;
           }},
    Family{"skills",
           [](Draw& draw) {
             draw.uniform_sizes(480);
             draw.add_lists(1);
           }},
    Family{"bundles",
           [](Draw& draw) {
             draw.uniform_sizes(10'000);
             draw.add_bundles();
             for (int machine = 0; machine < draw.instance.machines; ++machine)
               draw.instance.initial_loads.values.push_back(draw.random.below(10'000));
           }},
    Family{"mixed", [](Draw& draw) {
             draw.uniform_sizes(1000);
             draw.add_replicas(2);
             draw.add_speeds();
             draw.add_resource("cpu");
             draw.add_lists(0.2);
             draw.instance.max_jobs = {{draw.instance.jobs() / draw.instance.machines + 2}};
           }}};

}  // namespace

std::vector<std::string> family_names() { return names_of(families); }

Instance generate(std::string_view family, Goal goal, int jobs, int machines, Random& random) {
  Draw draw{{.goal = goal, .machines = machines, .sizes = std::vector<Size>(jobs)}, random};
  const auto* const named = std::ranges::find(families, family, &Family::name);
  if (named == families.end()) throw InputError(unknown_name("family", family, family_names()));
  named->draw(draw);
  Instance& instance = draw.instance;
  if (goal == Goal::fewest) {
    const Size initial =
        instance.initial_loads ? std::ranges::max(instance.initial_loads.values) : 0;
    instance.capacity = {{draw.hidden_peak(instance.sizes) + initial}};
  }
  validate(instance);
  return std::move(instance);
}

}  // namespace fairgrid::balance
