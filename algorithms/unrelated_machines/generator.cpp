// L. Fanjul-Peyro and R. Ruiz, "Iterated greedy local search methods for unrelated parallel machine
//   scheduling", European Journal of Operational Research 207(1), 2010.
#include "algorithms/unrelated_machines/problem.hpp"

#include <array>

#include "algorithms/core/names.hpp"

namespace fairgrid::unrelated_machines {
namespace {

enum class Base { none, by_job, by_machine };

/// A time is uniform in [lowest, highest], plus a base in [1, 100] if the class has one.
struct TimeClass {
  std::string_view name;
  Time lowest;
  Time highest;
  Base base = Base::none;
};

constexpr std::array<TimeClass, 8> time_classes{{
    {"u100-1000", 100, 1000},
    {"u1-100", 1, 100},
    {"u10-100", 10, 100},
    {"u100-120", 100, 120},
    {"u100-200", 100, 200},
    {"u1000-1100", 1000, 1100},
    {"correlated-jobs", 1, 20, Base::by_job},
    {"correlated-machines", 1, 20, Base::by_machine},
}};

std::vector<Time> draw_bases(int count, bool wanted, Random& random) {
  std::vector<Time> bases(count);
  if (wanted) {
    for (Time& base : bases) base = random.between(1, 100);
  }
  return bases;
}

}  // namespace

std::vector<std::string> class_names() { return names_of(time_classes); }

Instance generate(int jobs, int machines, std::string_view class_name, Random& random) {
  validate_size(jobs, machines);
  const TimeClass& drawn = find_named(time_classes, class_name, "class");
  const auto job_bases = draw_bases(jobs, drawn.base == Base::by_job, random);
  const auto machine_bases = draw_bases(machines, drawn.base == Base::by_machine, random);
  Instance instance{.machines = machines};
  instance.times.reserve(job_bases.size() * machine_bases.size());
  for (const Time job_base : job_bases) {
    for (const Time machine_base : machine_bases) {
      instance.times.push_back(job_base + machine_base +
                               random.between(drawn.lowest, drawn.highest));
    }
  }
  return instance;
}

}  // namespace fairgrid::unrelated_machines
