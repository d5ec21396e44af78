// Measures `auto` on the paper's grid, on public files, on 48-bit sizes and on a million jobs.
#include <fmt/format.h>

#include <cmath>
#include <filesystem>

#include "algorithms/core/portable_math.hpp"
#include "algorithms/identical/generator.hpp"
#include "algorithms/machine_covering/problem.hpp"
#include "tests/bench/solvers/bench.hpp"
#include "tests/support/covering_grid.hpp"

namespace fairgrid::machine_covering {
namespace {

using bench::Options;

using testing::Solved;

struct ProofTally {
  static constexpr double slow = 1;
  int runs = 0;
  int proven = 0;
  double seconds = 0;
  double longest = 0;

  /// Shows the run if it was slow or ended without a proof.
  void add(std::string_view label, const Solved& solved) {
    ++runs;
    proven += solved.optimal ? 1 : 0;
    seconds += solved.cpu_seconds;
    longest = std::max(longest, solved.cpu_seconds);
    if (solved.optimal && solved.cpu_seconds < slow) return;
    fmt::print("  {}: {} of at most {}, {:.3f} s\n", label, *solved.objective, *solved.bound,
               solved.cpu_seconds);
    std::fflush(stdout);
  }

  void print(std::string_view label) const {
    fmt::print("{}: auto proves {} of {} in {:.2f} s, the longest in {:.3f} s\n", label, proven,
               runs, seconds, longest);
  }
};

void measure_grid(int seed) {
  const Problem covering = problem();
  Random random(seed);
  ProofTally tally;
  double restart_seconds = 0;
  for (const auto& [jobs, machines] : testing::covering_grid()) {
    for (int draw = 0; draw < 50; ++draw) {
      const int size_class = 1 + draw / 10;
      const std::any instance = generate(jobs, machines, size_class, random);
      tally.add(fmt::format("n={} m={} class={}", jobs, machines, size_class),
                testing::solve(covering, "auto", instance, {}, random.bits()));
      for (int k = 2; k <= 6; ++k) {
        restart_seconds +=
            testing::solve(covering, "probabilistic", instance, {{"k", k}}, random.bits())
                .cpu_seconds;
      }
    }
  }
  tally.print(fmt::format("grid, seed {}", seed));
  fmt::print("  P2 to P6 take {:.2f} s; ratio {:.2f}\n", restart_seconds,
             tally.seconds / restart_seconds);
}

/// No assignment beats a proof, so `mip` runs only where `auto` has none.
void measure_files(const Options& options) {
  ProofTally tally;
  int implied = 0;
  int matched = 0;
  int behind = 0;
  for (const auto& [name, known] : bench::read_known(options)) {
    const auto instance = std::any_cast<Instance>(
        testing::read_as("machine-covering", read_text_file(options.data / name)).instance);
    const Solved ours = bench::solve_within(options.seconds, "machine-covering", "auto", instance);
    tally.add(name, ours);
    if (!ours.optimal) {
      const double theirs =
          *bench::solve_within(options.seconds, "machine-covering", "mip", instance).objective;
      fmt::print("    mip: {}\n", theirs);
      behind += theirs > *ours.objective ? 1 : 0;
    }
    if (!known.contains("opt_cmin_implied")) continue;
    ++implied;
    matched += *ours.objective == known.at("opt_cmin_implied") ? 1 : 0;
  }
  tally.print("files");
  fmt::print("  {} of {} implied optima; behind mip on {}\n", matched, implied, behind);
  bench::expect_equal(matched, implied);
}

Instance uniform_instance(int jobs, int machines, Size least, Size most, Random& random) {
  Instance instance{machines, std::vector<Size>(jobs)};
  for (Size& size : instance.sizes) size = random.between(least, most);
  return instance;
}

void measure_wide_sizes(const Options& options) {
  constexpr Size top = (Size{1} << 48) - 1;
  const std::vector<std::pair<std::string, std::function<Size(Random&)>>> families{
      {"uniform", [](Random& random) { return random.between(0, top); }},
      {"the upper half", [](Random& random) { return random.between(top / 2, top); }},
      {"the upper tenth", [](Random& random) { return random.between(top / 10 * 9, top); }},
      {"normal", [](Random& random) { return std::llround(random.normal(0.5, 0.05) * top); }},
      {"log-uniform",
       [](Random& random) { return std::llround(portable_pow(2, random.real(-10, 0)) * top); }}};
  for (const auto& [family, draw] : families) {
    ProofTally tally;
    for (int seed = 1; seed <= options.seeds; ++seed) {
      Random random(seed);
      for (int machines = 2; machines <= 10; ++machines) {
        Instance instance{machines, std::vector<Size>(40)};
        for (Size& size : instance.sizes) size = draw(random);
        tally.add(fmt::format("m={}", machines),
                  bench::solve_within(options.seconds, "machine-covering", "auto", instance));
      }
    }
    tally.print(fmt::format("forty 48-bit sizes, {}", family));
  }
}

void compare_with_lpt(std::string_view label, const std::any& instance) {
  const Solved greedy = testing::solve(problem(), "lpt", instance);
  const Solved ours = testing::solve(problem(), "auto", instance);
  const auto gap = [&](const Solved& solved) {
    return 100 * (1 - *solved.objective / *ours.bound);
  };
  fmt::print("{}: lpt {:.1e}% short in {:.3f} s, auto {:.1e}% short in {:.1f} times that\n", label,
             gap(greedy), greedy.cpu_seconds, gap(ours), ours.cpu_seconds / greedy.cpu_seconds);
}

void measure_million(const Options& /*options*/) {
  Random random(1);
  // LPT has an easy time when the jobs divide evenly among the machines.
  for (const int jobs : {1'000'000, 1'000'500}) {
    for (int size_class = 1; size_class <= 5; ++size_class) {
      compare_with_lpt(fmt::format("n={} class={}", jobs, size_class),
                       generate(jobs, 1000, size_class, random));
    }
    compare_with_lpt(fmt::format("n={} 40-bit", jobs),
                     uniform_instance(jobs, 1000, Size{1} << 39, Size{1} << 40, random));
  }
}

}  // namespace
}  // namespace fairgrid::machine_covering

fairgrid::bench::Parts fairgrid::bench::machine_covering_parts() {
  using namespace machine_covering;
  return {{"grid", "auto against P2 to P6 on the paper's grid",
           [](const Options& options) {
             for (int seed = 1; seed <= options.seeds; ++seed) measure_grid(seed);
           }},
          {"files", "the instances in --data", measure_files},
          {"collection", "the P||Cmax collection in --data",
           [](const Options& options) { measure_collection("machine-covering", options); }},
          {"wide", "forty sizes of 48 bits", measure_wide_sizes},
          {"million", "a million jobs, against lpt", measure_million}};
}
