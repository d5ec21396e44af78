// Sets `auto` beside the paper's heuristic, on the original files and on fresh draws of its grid.
#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <filesystem>
#include <map>

#include "algorithms/fair_sequences/generator.hpp"
#include "algorithms/fair_sequences/problem.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::fair_sequences {
namespace {

struct Options {
  std::filesystem::path data;
  int seeds = 1;
  int count = 10;
  std::string baseline = "iterative";
  int repeats = 0;
  double limit = 3600;
  /// n and TMAX of one class, or empty for the paper's 44.
  std::vector<int> size;
};

using Classes = std::map<std::pair<int, int>, std::vector<Instance>>;

std::vector<std::array<int, 2>> paper_classes() {
  std::vector<std::array<int, 2>> classes{{9, 45}, {11, 55}, {20, 60}, {25, 75}};
  for (int n = 5; n <= 15; n += 2) {
    for (const int multiplier : {2, 3, 4}) classes.push_back({n, multiplier * n});
  }
  for (const int length : {25, 30, 35, 40, 50, 75, 100, 125, 150, 200}) {
    classes.push_back({5, length});
  }
  for (int length = 35; length <= 63; length += 7) classes.push_back({7, length});
  for (int n = 20; n <= 50; n += 5) classes.push_back({n, 2 * n});
  return classes;
}

Classes drawn(const Options& options) {
  auto sizes = paper_classes();
  if (!options.size.empty()) sizes = {{options.size[0], options.size[1]}};
  Classes classes;
  for (int seed = 1; seed <= options.seeds; ++seed) {
    Random random(seed);
    for (const auto& [n, length] : sizes) {
      for (int replicate = 0; replicate < options.count; ++replicate) {
        classes[{n, length}].push_back(generate(n, length, random));
      }
    }
  }
  return classes;
}

Classes read_folder(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> paths(std::filesystem::directory_iterator(folder), {});
  std::ranges::sort(paths);
  Classes classes;
  for (const auto& path : paths) {
    const auto instance =
        std::any_cast<Instance>(testing::read_as("fair-sequences", read_text_file(path)).instance);
    classes[{instance.symbols(), instance.max_length}].push_back(instance);
  }
  return classes;
}

struct Tally {
  int instances = 0;
  int proven = 0;
  int better = 0;
  int worse = 0;
  double cost = 0;
  double gap = 0;
  double seconds = 0;
  double longest = 0;
  double baseline_best = 0;
  double baseline_seconds = 0;
  int baseline_proven = 0;

  void add(const testing::Solved& ours, const std::vector<testing::Solved>& baseline) {
    ++instances;
    proven += ours.optimal ? 1 : 0;
    cost += *ours.objective;
    gap += 100 * (*ours.objective / *ours.bound - 1);
    seconds += ours.cpu_seconds;
    longest = std::max(longest, ours.cpu_seconds);
    if (baseline.empty()) return;
    const auto& best = *std::ranges::min_element(baseline, {}, &testing::Solved::objective);
    baseline_best += *best.objective;
    baseline_proven += best.optimal ? 1 : 0;
    better += ours.objective < best.objective ? 1 : 0;
    worse += ours.objective > best.objective ? 1 : 0;
    for (const auto& run : baseline) baseline_seconds += run.cpu_seconds / std::ssize(baseline);
  }

  void print(const std::string& name) const {
    fmt::print("{:9} auto: cost {:.2f}, proven {}/{}, gap {:.3f}%, mean {:.5f} s, max {:.3f} s",
               name, cost / instances, proven, instances, gap / instances, seconds / instances,
               longest);
    if (baseline_best > 0) {
      fmt::print(
          " | baseline: best {:.2f}, proven {}, mean {:.3f} s | auto is {:.0f}x as fast, "
          "better on {}, worse on {}",
          baseline_best / instances, baseline_proven, baseline_seconds / instances,
          baseline_seconds / seconds, better, worse);
    }
    fmt::print("\n");
    std::fflush(stdout);
  }
};

void compare(const Classes& classes, const Options& options) {
  const Problem sequences = problem();
  const auto run = [&](const std::string& name, const Instance& instance, int seed) {
    const testing::Alarm alarm(options.limit);
    return testing::solve(sequences, name, instance, {}, seed, alarm.stop());
  };
  Tally total;
  for (const auto& [size, instances] : classes) {
    Tally tally;
    for (const Instance& instance : instances) {
      std::vector<testing::Solved> baseline;
      for (int seed = 1; seed <= options.repeats; ++seed) {
        baseline.push_back(run(options.baseline, instance, seed));
      }
      const testing::Solved ours = run("auto", instance, 1);
      tally.add(ours, baseline);
      total.add(ours, baseline);
    }
    tally.print(fmt::format("{}_{}", size.first, size.second));
  }
  total.print("all");
}

}  // namespace
}  // namespace fairgrid::fair_sequences

int main(int argc, char** argv) try {
  using namespace fairgrid::fair_sequences;
  Options options;
  CLI::App app("Times auto on fair-sequences, beside a baseline if --repeats is given");
  app.add_option("--data", options.data, "a folder of instances, in place of fresh draws");
  app.add_option("--seeds", options.seeds, "how many draws of the grid");
  app.add_option("--count", options.count, "instances in each class of a draw");
  app.add_option("--class", options.size, "N TMAX, in place of the paper's 44 classes")
      ->expected(2);
  app.add_option("--baseline", options.baseline, "the algorithm to compare with");
  app.add_option("--repeats", options.repeats, "runs of the baseline on each instance");
  app.add_option("--limit", options.limit, "seconds for each run");
  CLI11_PARSE(app, argc, argv);
  if (options.data.empty()) fmt::print("No --data: the original instances are skipped.\n");
  compare(options.data.empty() ? drawn(options) : read_folder(options.data), options);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
