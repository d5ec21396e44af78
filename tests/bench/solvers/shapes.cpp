// Runs `auto` under a limit on instances of very different sizes and shapes. It should never be
// behind a greedy rule that has all the time it needs, and it should end soon after the limit.
#include <fmt/format.h>

#include <numeric>

#include "algorithms/fair_allocation/machine_loads.hpp"
#include "algorithms/unrelated_machines/instance.hpp"
#include "tests/bench/solvers/bench.hpp"
#include "tests/support/cpu_alarm.hpp"

namespace fairgrid::bench {
namespace {

Solution fastest_machines(const std::any& any) {
  const auto& instance = std::any_cast<const unrelated_machines::Instance&>(any);
  Solution machine_of;
  for (auto row = instance.times.begin(); row != instance.times.end(); row += instance.machines)
    machine_of.push_back(static_cast<int>(std::min_element(row, row + instance.machines) - row));
  return machine_of;
}

/// The jobs come by their density on the first machine. Each goes to the lowest machine with room.
Solution densest_to_lowest(const std::any& any) {
  const auto& instance = std::any_cast<const fair_allocation::Instance&>(any);
  std::vector<int> jobs(instance.jobs());
  std::iota(jobs.begin(), jobs.end(), 0);
  std::ranges::stable_sort(jobs, std::greater(), [&](int job) {
    return instance.benefit(0, job) / instance.workload(0, job);
  });
  fair_allocation::MachineLoads loads(instance);
  Solution machine_of(instance.jobs(), no_machine);
  for (const int job : jobs) {
    int& lowest = machine_of[job];
    for (int machine = 0; machine < instance.machines(); ++machine) {
      if ((lowest == no_machine || loads.score(machine) < loads.score(lowest)) &&
          loads.fits(machine, job))
        lowest = machine;
    }
    if (lowest != no_machine) loads.add(lowest, job);
  }
  return machine_of;
}

struct Shapes {
  /// As in `--sizes`.
  std::vector<std::string> sizes;
  /// Further grid values; each is drawn in every size.
  std::vector<Settings> kinds;
  /// A built-in algorithm, or a rule written here, or both.
  std::string rival;
  Solution (*rule)(const std::any&) = nullptr;
};

Shapes shapes_of(const std::string& problem) {
  if (problem == "fair-allocation") {
    return {{"300x100", "5000x1000", "60000x2000", "200000x20"},
            {{{"relation", "R"}, {"tightness", "T"}},
             {{"relation", "R"}, {"capacity", "D"}},
             {{"relation", "A"}, {"tightness", "T"}},
             {{"relation", "X"}, {"tightness", "T"}}},
            "ismart",
            densest_to_lowest};
  }
  if (problem == "unrelated-machines") {
    return {{"2000x1000", "100000x20", "1000000x3"},
            {{{"class", "u100-1000"}}, {{"class", "u1-100"}}, {{"class", "correlated-machines"}}},
            "",
            fastest_machines};
  }
  if (problem == "semi-matching") {
    Shapes shapes{{"65536x2000", "65536x20000", "100000x20000", "65536x65536"}, {}, "mec3"};
    for (const char* family : {"randgen", "manyg", "rope"}) {
      for (const int time : {1, 31})
        shapes.kinds.push_back({{"family", family}, {"goal", "max"}, {"max_time", time}});
    }
    return shapes;
  }
  if (problem == "bin-packing") {
    return {{"500", "20000", "1000000"},
            {{}, {{"capacity", 1'000'000'000}, {"smallest", 20}, {"largest", 50}}},
            "best-fit-decreasing"};
  }
  if (problem == "fair-sequences") return {{"50", "1000"}, {{}}};
  return {{"40x12", "600x200", "100000x40000", "1000000x1000"}, {{}}, "lpt"};
}

/// Says whether `auto` is behind.
bool compare_on_shape(const Problem& problem, const Shapes& shapes, const Settings& cell,
                      std::uint64_t seed, double seconds) {
  Random random(seed);
  const std::any instance = problem.generate(resolve(problem.grid, cell), random);
  const double sign = problem.sense == Sense::minimise ? 1 : -1;
  const auto run_auto = [&] {
    const testing::CpuAlarm alarm(seconds);
    Run run{resolve(algorithm_named(problem, "auto").parameters, {{"effort", Budget::unlimited}}),
            Random(seed), alarm.stop()};
    const double start = testing::cpu_seconds();
    const Answer answer = algorithm_named(problem, "auto").solve(instance, run);
    const double taken = testing::cpu_seconds() - start;
    return std::pair(problem.check(instance, answer.solution.value()).objective, taken);
  };
  const auto [ours, taken] = run_auto();
  for (const auto& [name, value] : cell) fmt::print("{}={} ", name, to_text(value));
  fmt::print(": auto {:.6g} in {:.3f} s", ours, taken);
  bool is_behind = false;
  const auto show = [&, ours = ours](std::string_view name, double theirs) {
    fmt::print(", {} {:.6g}", name, theirs);
    is_behind = is_behind || sign * (ours - theirs) > 1e-9 * theirs;
  };
  if (shapes.rule != nullptr)
    show("greedy", problem.check(instance, shapes.rule(instance)).objective);
  if (!shapes.rival.empty()) {
    const testing::Solved rival = testing::solve(problem, shapes.rival, instance);
    show(shapes.rival, rival.objective.value());
    fmt::print(" in {:.3f} s", rival.cpu_seconds);
  }
  fmt::print("{}\n", is_behind ? "  BEHIND" : "");
  std::fflush(stdout);
  return is_behind;
}

void compare_on_shapes(const std::string& problem, const Options& options) {
  const Shapes shapes = shapes_of(problem);
  int behind = 0;
  for (const auto& [jobs, machines] : options.sizes_or(shapes.sizes)) {
    for (Settings cell : shapes.kinds) {
      cell.set("n", jobs);
      if (machines > 0) cell.set("m", machines);
      for (int seed = 1; seed <= options.seeds; ++seed) {
        if (compare_on_shape(testing::built_in(problem), shapes, cell, seed, options.seconds))
          ++behind;
      }
    }
  }
  expect_equal(behind, 0);
}

}  // namespace

Part shapes_part(const std::string& problem) {
  return {"shapes", "auto beside greedy rules at --seconds, over sizes and shapes",
          [problem](const Options& options) { compare_on_shapes(problem, options); }};
}

}  // namespace fairgrid::bench
