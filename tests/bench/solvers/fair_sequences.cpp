// Sets `auto` beside the paper's heuristic, on the original files and on fresh draws of its grid.
#include <fmt/format.h>

#include <filesystem>
#include <map>

#include "algorithms/fair_sequences/problem.hpp"
#include "tests/bench/solvers/bench.hpp"

namespace fairgrid::fair_sequences {
namespace {

using bench::Options;

using Classes = std::map<std::pair<int, int>, std::vector<Instance>>;

std::vector<std::pair<int, int>> paper_classes() {
  std::vector<std::pair<int, int>> classes{{9, 45}, {11, 55}, {20, 60}, {25, 75}};
  for (int n = 5; n <= 15; n += 2) {
    for (const int multiplier : {2, 3, 4}) classes.emplace_back(n, multiplier * n);
  }
  for (const int length : {25, 30, 35, 40, 50, 75, 100, 125, 150, 200}) {
    classes.emplace_back(5, length);
  }
  for (int length = 35; length <= 63; length += 7) classes.emplace_back(7, length);
  for (int n = 20; n <= 50; n += 5) classes.emplace_back(n, 2 * n);
  return classes;
}

Classes drawn(const Options& options) {
  const auto sizes = options.sizes.empty() ? paper_classes() : options.sizes_or({});
  Classes classes;
  for (int seed = 1; seed <= options.seeds; ++seed) {
    Random random(seed);
    for (const auto& [n, length] : sizes) {
      for (int replicate = 0; replicate < options.count.value_or(10); ++replicate) {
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
    const Deadline alarm(options.seconds);
    return testing::solve(sequences, name, instance, {}, seed, alarm.stop());
  };
  Tally total;
  for (const auto& [size, instances] : classes) {
    Tally tally;
    for (const Instance& instance : instances) {
      std::vector<testing::Solved> baseline;
      for (int seed = 1; seed <= options.repeats; ++seed) {
        baseline.push_back(
            run(options.baseline.empty() ? "iterative" : options.baseline, instance, seed));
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

fairgrid::bench::Parts fairgrid::bench::fair_sequences_parts() {
  using namespace fair_sequences;
  return {{"grid", "fresh draws of the paper's 44 classes, or of --sizes as NxTMAX",
           [](const Options& options) { compare(drawn(options), options); }},
          {"files", "the instances in --data",
           [](const Options& options) { compare(read_folder(options.data), options); }}};
}
