// Sets `auto` beside RCmax on the public files, and beside RCmax and `mip` on a sample of each
// class.
#include <fmt/format.h>

#include <cmath>
#include <filesystem>
#include <map>

#include "algorithms/unrelated_machines/problem.hpp"
#include "tests/bench/solvers/bench.hpp"
#include "tests/bench/solvers/rcmax.hpp"

namespace fairgrid::unrelated_machines {
namespace {

using bench::Options;

Attempt run_ours(std::string_view algorithm, const Instance& instance, double seconds) {
  const auto start = std::chrono::steady_clock::now();
  const auto solved = bench::solve_within(seconds, "unrelated-machines", algorithm, instance);
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  return {solved.objective.value(), solved.optimal, taken.count()};
}

std::string shown(const Attempt& attempt) {
  return fmt::format("{:7}{} {:7.3f} s", attempt.makespan, attempt.proven ? '*' : ' ',
                     attempt.seconds);
}

struct Tally {
  int runs = 0;
  int proven = 0;
  double makespans = 0;
  double log_seconds = 0;
  double slowest = 0;

  void add(const Attempt& attempt) {
    ++runs;
    proven += attempt.proven ? 1 : 0;
    makespans += attempt.makespan;
    log_seconds += std::log(attempt.seconds);
    slowest = std::max(slowest, attempt.seconds);
  }
};

using Tallies = std::map<std::string, Tally>;

/// Prints one line, and returns the attempt of `auto`.
Attempt compare(std::string_view label, const Instance& instance, const Options& options,
                bool with_mip, Tallies& tallies) {
  std::map<std::string, Attempt> attempts{{"auto", run_ours("auto", instance, options.seconds)}};
  if (with_mip) attempts["mip"] = run_ours("mip", instance, options.seconds);
  if (!options.peer.empty()) attempts["rcmax"] = run_rcmax(options.peer, instance, options.seconds);
  fmt::print("{:28}", label);
  for (const auto& [solver, attempt] : attempts) {
    fmt::print("  {} {}", solver, shown(attempt));
    tallies[solver].add(attempt);
  }
  fmt::print("\n");
  std::fflush(stdout);
  return attempts["auto"];
}

void summarise(std::string_view label, const Tallies& tallies) {
  for (const auto& [solver, tally] : tallies) {
    fmt::print(
        "{}, {}: mean makespan {:.1f}, proven {} of {}, time {:.4f} s (geometric mean), {:.2f} s "
        "(longest)\n",
        label, solver, tally.makespans / tally.runs, tally.proven, tally.runs,
        std::exp(tally.log_seconds / tally.runs), tally.slowest);
  }
}

void compare_on_files(const Options& options) {
  Tallies tallies;
  const auto all = bench::read_known(options);
  int reached = 0;
  for (const auto& [name, known] : all) {
    const auto loaded = testing::read_as("unrelated-machines", read_text_file(options.data / name));
    const Attempt ours =
        compare(name, std::any_cast<Instance>(loaded.instance), options, false, tallies);
    if (ours.makespan == known.at("best_known")) ++reached;
  }
  summarise("files", tallies);
  fmt::print("auto reaches {} of {} known optima\n", reached, all.size());
  bench::expect_equal(reached, static_cast<double>(all.size()));
}

void compare_on_class(const std::string& name, const Options& options) {
  Tallies tallies;
  Random random(6);
  for (const auto& [jobs, machines] :
       options.sizes_or({"100x20", "200x50", "500x10", "500x40", "1000x30"})) {
    compare(fmt::format("{} {}x{}", name, jobs, machines), generate(jobs, machines, name, random),
            options, true, tallies);
  }
  summarise(name, tallies);
}

}  // namespace
}  // namespace fairgrid::unrelated_machines

fairgrid::bench::Parts fairgrid::bench::unrelated_machines_parts() {
  using namespace unrelated_machines;
  return {
      {"files", "the instances in --data, beside RCmax at --peer", compare_on_files},
      {"classes", "a sample of each class, beside mip and RCmax", [](const Options& options) {
         for (const std::string& name : options.classes.empty() ? class_names() : options.classes)
           compare_on_class(name, options);
       }}};
}
