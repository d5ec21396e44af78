// Measures fair allocation's solvers against their reference bounds, as ratios within one run.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <map>

#include "algorithms/fair_allocation/problem.hpp"
#include "tests/algorithms/fair_allocation/full_model.hpp"
#include "tests/algorithms/fair_allocation/scenarios.hpp"
#include "tests/bench/solvers/bench.hpp"

namespace fairgrid::fair_allocation {
namespace {

using bench::Options;

using testing::solve;
using testing::Solved;

constexpr std::array<std::pair<int, int>, 6> sizes{
    {{5, 25}, {5, 50}, {5, 150}, {20, 100}, {20, 200}, {20, 600}}};

std::string relations_of(const Options& options) {
  return options.classes.empty() ? "LXAR" : fmt::format("{}", fmt::join(options.classes, ""));
}

/// Means over the runs of one algorithm.
struct Tally {
  int runs = 0;
  double score = 0;
  double benefit = 0;
  double proven = 0;
  double seconds = 0;

  void add(const Solved& solved, const Solved& relaxed) {
    ++runs;
    score += *solved.objective / *relaxed.bound;
    benefit += solved.metrics.back().value / relaxed.metrics.back().value;
    proven += solved.optimal ? 1 : 0;
    seconds += solved.cpu_seconds;
  }
  void print(std::string_view name) const {
    fmt::print("{:8} score/LP {:.4f}  benefit/LP {:.4f}  proven {:3.0f}%  {:7.1f} ms  ({} runs)\n",
               name, score / runs, benefit / runs, 100 * proven / runs, 1e3 * seconds / runs, runs);
  }
};

void auto_against_lp(const Options& options) {
  const int count = options.count.value_or(1);
  const std::string relations = relations_of(options);
  Random random(1);
  Tally all;
  for (const auto& [machines, jobs] : sizes) {
    Tally size;
    for (const std::string& scenario : scenarios(relations)) {
      for (int replicate = 0; replicate < count; ++replicate) {
        const std::any instance = draw(machines, jobs, scenario, random);
        const Solved relaxed = solve(problem(), "lp", instance);
        const Solved solved = solve(problem(), "auto", instance);
        size.add(solved, relaxed);
        all.add(solved, relaxed);
      }
    }
    size.print(fmt::format("{}x{}", machines, jobs));
  }
  all.print("all");
}

/// Beyond the LP's reach, so both scores are divided by `auto`'s bound.
void auto_at_scale(const Options& options) {
  const int count = options.count.value_or(1);
  const std::string relations = relations_of(options);
  Random random(5);
  for (const auto& [machines, jobs] : {std::pair{50, 5000}, std::pair{100, 100'000}}) {
    for (const char relation : relations) {
      for (int replicate = 0; replicate < count; ++replicate) {
        const std::any instance = draw(machines, jobs, relation + std::string("DTD"), random);
        const Solved solved = solve(problem(), "auto", instance);
        fmt::print("{} {}x{}: ismart {:.4f}, auto {:.4f} in {:.2f} s\n", relation, machines, jobs,
                   *solve(problem(), "ismart", instance).objective / *solved.bound,
                   *solved.objective / *solved.bound, solved.cpu_seconds);
      }
    }
  }
}

/// Takes the sizes in turn, and steps through the scenarios so that every factor varies.
void auto_against_mip(const Options& options) {
  const int count = options.count.value_or(1);
  const std::string relations = relations_of(options);
  Random random(2);
  const std::vector<std::string> all = scenarios(relations);
  Tally ours;
  Tally cbc;
  std::map<std::string, int> outcomes;
  for (int index = 0; index < count; ++index) {
    const auto [machines, jobs] = sizes[index % sizes.size()];
    const std::any instance = draw(machines, jobs, all[index * 11 % all.size()], random);
    const Solved relaxed = solve(problem(), "lp", instance);
    const Solved solved = solve(problem(), "auto", instance);
    const Deadline alarm(100 * std::max(0.05, solved.cpu_seconds));
    const Solved rival = solve(problem(), "mip", instance, {}, 1, alarm.stop());
    ours.add(solved, relaxed);
    cbc.add(rival, relaxed);
    const double lead = (*solved.objective - *rival.objective) / *relaxed.bound;
    ++outcomes[std::abs(lead) < 1e-9 ? "level" : lead > 0 ? "auto ahead" : "mip ahead"];
  }
  ours.print("auto");
  cbc.print("mip");
  for (const auto& [outcome, times] : outcomes) fmt::print("{}: {}\n", outcome, times);
}

void lp_against_clp(const Options& options) {
  const int count = options.count.value_or(1);
  const std::string relations = relations_of(options);
  Random random(3);
  double ours = 0;
  double clp = 0;
  double difference = 0;
  int runs = 0;
  for (const std::string& scenario : scenarios(relations)) {
    for (int replicate = 0; replicate < count; ++replicate, ++runs) {
      const Instance instance = draw(20, 600, scenario, random);
      const Solved relaxed = solve(problem(), "lp", instance);
      const double start = testing::cpu_seconds();
      const double score = full_lp_value(instance, Goal::fairness);
      const double benefit = full_lp_value(instance, Goal::efficiency);
      clp += testing::cpu_seconds() - start;
      ours += relaxed.cpu_seconds;
      difference = std::max({difference, std::abs(*relaxed.bound / score - 1),
                             std::abs(relaxed.metrics.back().value / benefit - 1)});
    }
  }
  fmt::print("lp {:.3f} ms, Clp {:.1f} ms: {:.1f} times as fast; values within {:.1e} ({} runs)\n",
             1e3 * ours / runs, 1e3 * clp / runs, clp / ours, difference, runs);
}

/// The least time for one instance, when this many take turns.
double ismart_seconds(int jobs, int instances, char relation, int repeats) {
  Random random(4);
  std::vector<std::any> drawn(instances);
  for (std::any& instance : drawn)
    instance = draw(100, jobs, relation + std::string("DTD"), random);
  double fastest = unbounded;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    double seconds = 0;
    for (const std::any& instance : drawn)
      seconds += solve(problem(), "ismart", instance).cpu_seconds;
    fastest = std::min(fastest, seconds / instances);
  }
  return fastest;
}

/// One small instance stays in the cache between repeats. Ten fill as much memory as the large one.
void ismart_scaling(const Options& options) {
  const int count = options.count.value_or(1);
  const std::string relations = relations_of(options);
  for (const char relation : relations) {
    const double cached = ismart_seconds(10'000, 1, relation, count);
    const double small = ismart_seconds(10'000, 10, relation, count);
    const double large = ismart_seconds(100'000, 1, relation, count);
    fmt::print(
        "{}: 100x100,000 {:.1f} ms: {:.1f} times one of ten 100x10,000, {:.1f} times one "
        "repeated\n",
        relation, 1e3 * large, large / small, large / cached);
  }
}

}  // namespace
}  // namespace fairgrid::fair_allocation

fairgrid::bench::Parts fairgrid::bench::fair_allocation_parts() {
  using namespace fair_allocation;
  return {{"auto", "auto over the LP bound", auto_against_lp},
          {"large", "auto and ismart at scale", auto_at_scale},
          {"mip", "auto against mip with 100 times as long", auto_against_mip},
          {"lp", "both bounds against the full models in Clp", lp_against_clp},
          {"ismart", "how ismart scales", ismart_scaling}};
}
