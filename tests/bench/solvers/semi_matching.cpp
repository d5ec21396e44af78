// Sets `auto` beside the paper's algorithms and LEMON's min-cost flows.
#include <fmt/format.h>
#include <malloc.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <fstream>
#include <numeric>

#include "algorithms/semi_matching/problem.hpp"
#include "tests/algorithms/semi_matching/min_cost_flow.hpp"
#include "tests/bench/solvers/bench.hpp"

namespace fairgrid::semi_matching {
namespace {

using bench::expect_equal;
using bench::Options;

class GeometricMean {
 public:
  void add(double value) { logs_.push_back(std::log(value)); }
  [[nodiscard]] double value() const {
    return std::exp(std::reduce(logs_.begin(), logs_.end()) / static_cast<double>(logs_.size()));
  }

 private:
  std::vector<double> logs_;
};

Instance shuffled(const Instance& instance, Random& random) {
  std::vector<int> jobs(instance.jobs());
  std::vector<int> machines(instance.machines);
  std::iota(jobs.begin(), jobs.end(), 0);
  std::iota(machines.begin(), machines.end(), 0);
  random.shuffle(jobs);
  random.shuffle(machines);
  Instance result{.machines = instance.machines, .cost = instance.cost};
  std::vector<int> row;
  for (const int job : jobs) {
    row.clear();
    for (const int machine : instance.eligible(job)) row.push_back(machines[machine]);
    std::ranges::sort(row);
    result.add_job(row);
  }
  for (int machine = 0; machine < instance.machines; ++machine) {
    result.cost.times[machines[machine]] = instance.cost.times[machine];
  }
  return result;
}

struct Variant {
  std::string_view title;
  bool shuffle = false;
  Goal goal = Goal::sum;
  int max_time = 31;
};

std::any draw(std::string_view family, int jobs, const Variant& variant = {}) {
  Random random(2017);
  Instance instance = generate(family, jobs, 0, variant.max_time, random);
  if (variant.shuffle) instance = shuffled(instance, random);
  instance.goal = variant.goal;
  return instance;
}

struct Timing {
  double seconds = 1e9;
  double optimum = 0;

  /// Keeps the least time, and the optimum that the algorithm claims.
  void run(std::string_view name, const std::any& instance) {
    static const Problem semi_matching = problem();
    const Algorithm& algorithm = find_named(semi_matching.algorithms, name, "algorithm");
    Run settings{resolve(algorithm.parameters, {}), Random(1)};
    const double start = testing::cpu_seconds();
    optimum = *algorithm.solve(instance, settings).bound;
    seconds = std::min(seconds, testing::cpu_seconds() - start);
  }
};

/// LEMON cannot be interrupted, so it runs in a child. A run that is cut at the limit counts as
/// the limit, which favours LEMON; so does leaving out the time to build the network.
template <class Solver>
double lemon_seconds(const Instance& instance, double optimum, unsigned limit_seconds) {
  const FlowNetwork network(
      instance, [&](int machine, int load) { return instance.cost.times[machine] * load; });
  const pid_t child = fork();
  if (child < 0) throw std::runtime_error("cannot start a process for LEMON");
  if (child == 0) {
    const itimerval limit{.it_value = {.tv_sec = limit_seconds}};
    setitimer(ITIMER_VIRTUAL, &limit, nullptr);
    _exit(static_cast<double>(network.solve<Solver>()) == optimum ? 0 : 1);
  }
  int status = 0;
  rusage usage{};
  wait4(child, &status, 0, &usage);
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGVTALRM) return limit_seconds;
  if (status != 0) throw std::runtime_error("LEMON failed, or found another optimum");
  return static_cast<double>(usage.ru_utime.tv_sec) +
         1e-6 * static_cast<double>(usage.ru_utime.tv_usec);
}

void compare(int jobs, const Variant& variant, bool with_lemon) {
  fmt::print("{}: milliseconds for auto and mec3{}\n", variant.title,
             with_lemon ? ", NetworkSimplex and CostScaling (whole seconds: cut there)"
                        : ", and cancel-all (sum) or mfmm (max)");
  GeometricMean over_mec3;
  GeometricMean over_lemon;
  for (const std::string& family : family_names()) {
    const std::any instance = draw(family, jobs, variant);
    Timing ours;
    Timing mec3;
    for (int repeat = 0; repeat < (with_lemon ? 9 : 5); ++repeat) {
      ours.run("auto", instance);
      mec3.run("mec3", instance);
    }
    expect_equal(ours.optimum, mec3.optimum);
    over_mec3.add(mec3.seconds / ours.seconds);
    fmt::print("  {:8}{:8.1f}{:8.1f}", family, 1e3 * ours.seconds, 1e3 * mec3.seconds);
    if (with_lemon) {
      const auto& typed = std::any_cast<const Instance&>(instance);
      const double simplex = lemon_seconds<FlowNetwork::NetworkSimplex>(typed, ours.optimum, 4);
      const double scaling =
          lemon_seconds<FlowNetwork::CostScaling>(typed, ours.optimum, std::ceil(simplex));
      over_lemon.add(std::min(simplex, scaling) / ours.seconds);
      fmt::print("{:8.0f}{:8.0f}", 1e3 * simplex, 1e3 * scaling);
    } else {
      Timing rival;
      rival.run(variant.goal == Goal::max ? "mfmm" : "cancel-all", instance);
      expect_equal(rival.optimum, ours.optimum);
      fmt::print("{:8.1f}", 1e3 * rival.seconds);
    }
    fmt::print("\n");
    std::fflush(stdout);
  }
  fmt::print("  mec3 / auto {:.2f}\n", over_mec3.value());
  if (with_lemon) fmt::print("  LEMON's better / auto {:.0f}\n", over_lemon.value());
}

int jobs_of(const Options& options) { return options.sizes_or({"65536"}).front().first; }

void against_lemon(const Options& options) {
  compare(jobs_of(options), {"as generated"}, true);
  compare(jobs_of(options), {"shuffled", true}, true);
}

void against_rivals(const Options& options) {
  for (const Variant& variant : {Variant{"as generated"},
                                 {"shuffled", true},
                                 {.title = "makespan", .goal = Goal::max},
                                 {.title = "equal times, shuffled", .shuffle = true, .max_time = 1},
                                 {.title = "times to a million", .max_time = 1'000'000}}) {
    compare(jobs_of(options), variant, false);
  }
}

void restart_peak_memory() {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << 5;
}

double peak_memory_bytes() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") {
  }
  double kibibytes = 0;
  status >> kibibytes;
  return 1024 * kibibytes;
}

void scale(const Options& options) {
  const int jobs = jobs_of(options);
  fmt::print(
      "auto: milliseconds for {} jobs and for ten times as many; the latter's peak bytes an "
      "edge, with the instance and the check\n",
      jobs);
  const int repeats = jobs < 500'000 ? 5 : 3;
  GeometricMean growth;
  for (const std::string& family : options.classes.empty() ? family_names() : options.classes) {
    Timing small;
    Timing large;
    std::any instance = draw(family, jobs);
    for (int repeat = 0; repeat < repeats; ++repeat) small.run("auto", instance);
    instance = draw(family, 10 * jobs);
    restart_peak_memory();
    for (int repeat = 1; repeat < repeats; ++repeat) large.run("auto", instance);
    const testing::Solved solved = testing::solve(problem(), "auto", instance);
    if (!solved.optimal) throw std::runtime_error("no proof for " + family);
    large.seconds = std::min(large.seconds, solved.cpu_seconds);
    growth.add(large.seconds / small.seconds);
    const auto edges = static_cast<double>(std::any_cast<const Instance&>(instance).edges.size());
    fmt::print("  {:8}{:8.1f}{:8.1f}{:8.1f}\n", family, 1e3 * small.seconds, 1e3 * large.seconds,
               peak_memory_bytes() / edges);
    std::fflush(stdout);
  }
  fmt::print("  growth {:.1f}\n", growth.value());
}

void known_files(const Options& options) {
  for (const auto& [name, known] : bench::read_known(options)) {
    auto instance = std::any_cast<Instance>(
        testing::read_as("semi-matching", read_text_file(options.data / "real" / name),
                         {{"skip_unassignable", known.at("empty_rows") > 0}})
            .instance);
    expect_equal(instance.jobs(), known.at("rows_jobs"));
    expect_equal(instance.machines, known.at("cols_machines"));
    expect_equal(static_cast<double>(instance.edges.size()), known.at("edges"));
    for (const char* algorithm : {"mec3", "cancel-all", "auto"}) {
      instance.goal = Goal::sum;
      expect_equal(*testing::solve(problem(), algorithm, instance).objective,
                   known.at("opt_sum_completion"));
    }
    for (const char* algorithm : {"mec3", "cancel-all", "mfmm", "auto"}) {
      instance.goal = Goal::max;
      expect_equal(*testing::solve(problem(), algorithm, instance).objective,
                   known.at("opt_max_load"));
    }
    fmt::print("{} agrees\n", name);
  }
}

}  // namespace
}  // namespace fairgrid::semi_matching

fairgrid::bench::Parts fairgrid::bench::semi_matching_parts() {
  using namespace semi_matching;
  return {{"speed", "auto against mec3 and LEMON, on the six families", against_lemon},
          {"rivals", "against the paper's rivals, also on other goals and times", against_rivals},
          {"scale", "ten times the jobs, and their memory", scale},
          {"files", "the Matrix Market files under real/ in --data", known_files}};
}
