// Measures `auto` on the paper's grid, on public files, on 48-bit sizes and on a million jobs.
#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <cmath>
#include <filesystem>
#include <fstream>

#include "algorithms/core/portable_math.hpp"
#include "algorithms/machine_covering/generator.hpp"
#include "algorithms/machine_covering/problem.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/covering_grid.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::machine_covering {
namespace {

using testing::Solved;

struct Options {
  std::vector<std::string> parts{"grid", "files", "wide", "million"};
  std::filesystem::path data;
  std::vector<std::uint64_t> seeds{1};
  double seconds = 10;
  double slow = 1;
};

Solved solve_within(double seconds, std::string_view algorithm, const Instance& instance) {
  const Settings settings =
      algorithm == "auto" ? Settings{{"effort", Budget::unlimited}} : Settings{};
  const testing::Alarm alarm(seconds);
  return testing::solve(problem(), algorithm, instance, settings, 1, alarm.stop());
}

struct ProofTally {
  double slow;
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

void measure_grid(std::uint64_t seed, const Options& options) {
  const Problem covering = problem();
  Random random(seed);
  ProofTally tally{options.slow};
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

/// False if `auto` misses a known optimum. No assignment beats a proof, so `mip` runs only where
/// `auto` has none.
bool measure_files(const Options& options) {
  std::ifstream known(options.data / "known.csv");
  std::string line;
  if (!std::getline(known, line)) throw InputError("cannot read known.csv in the --data folder");
  ProofTally tally{options.slow};
  int implied = 0;
  int matched = 0;
  int behind = 0;
  while (std::getline(known, line)) {
    const std::string name = line.substr(0, line.find(','));
    const auto instance = std::any_cast<Instance>(
        testing::read_as("machine-covering", read_text_file(options.data / name)).instance);
    const Solved ours = solve_within(options.seconds, "auto", instance);
    tally.add(name, ours);
    if (!ours.optimal) {
      const double theirs = *solve_within(options.seconds, "mip", instance).objective;
      fmt::print("    mip: {}\n", theirs);
      behind += theirs > *ours.objective ? 1 : 0;
    }
    const std::size_t optimum = line.find_first_of("0123456789", line.rfind(','));
    if (optimum == std::string::npos) continue;
    ++implied;
    matched += *ours.objective == std::stod(line.substr(optimum)) ? 1 : 0;
  }
  tally.print("files");
  fmt::print("  {} of {} implied optima; behind mip on {}\n", matched, implied, behind);
  return matched == implied;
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
    ProofTally tally{options.slow};
    for (const std::uint64_t seed : options.seeds) {
      Random random(seed);
      for (int machines = 2; machines <= 10; ++machines) {
        Instance instance{machines, std::vector<Size>(40)};
        for (Size& size : instance.sizes) size = draw(random);
        tally.add(fmt::format("m={}", machines), solve_within(options.seconds, "auto", instance));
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

void measure_million(std::uint64_t seed) {
  Random random(seed);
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

int run_benchmark(int count, char** words) {
  Options options;
  CLI::App app("Measures auto for machine-covering, in CPU time.");
  app.add_option("--parts", options.parts, "what to measure")
      ->check(CLI::IsMember(Options().parts));
  app.add_option("--data", options.data, "a folder of instances, listed in its known.csv");
  app.add_option("--seeds", options.seeds, "a sample is drawn for each");
  app.add_option("--seconds", options.seconds, "the limit on each run of files and wide");
  app.add_option("--slow", options.slow, "show the runs that take this many seconds");
  CLI11_PARSE(app, count, words);

  bool correct = true;
  for (const std::string& part : options.parts) {
    if (part == "grid") {
      for (const std::uint64_t seed : options.seeds) measure_grid(seed, options);
    } else if (part == "wide") {
      measure_wide_sizes(options);
    } else if (part == "million") {
      measure_million(options.seeds.front());
    } else if (options.data.empty()) {
      fmt::print("skipping the public files: no --data\n");
    } else {
      correct = measure_files(options);
    }
  }
  return correct ? 0 : 1;
}

}  // namespace
}  // namespace fairgrid::machine_covering

int main(int count, char** words) {
  try {
    return fairgrid::machine_covering::run_benchmark(count, words);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
