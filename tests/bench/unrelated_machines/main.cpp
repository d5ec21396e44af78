// Sets `auto` beside RCmax on the public files, and beside RCmax and `mip` on a sample of each
// class.
#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <cmath>
#include <filesystem>
#include <map>

#include "algorithms/unrelated_machines/generator.hpp"
#include "algorithms/unrelated_machines/problem.hpp"
#include "io/table/table.hpp"
#include "tests/bench/unrelated_machines/rcmax.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::unrelated_machines {
namespace {

struct Options {
  std::filesystem::path data;
  std::string rcmax;
  std::vector<std::string> classes;
  std::vector<std::string> sizes{"100x20", "200x50", "500x10", "500x40", "1000x30"};
  double seconds = 10;
  std::uint64_t seed = 6;
};

Attempt run_ours(std::string_view algorithm, const Instance& instance, double seconds) {
  const Settings settings =
      algorithm == "auto" ? Settings{{"effort", Budget::unlimited}} : Settings{};
  const testing::Alarm alarm(seconds);
  const auto start = std::chrono::steady_clock::now();
  const auto solved = testing::solve(problem(), algorithm, instance, settings, 1, alarm.stop());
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
  if (!options.rcmax.empty())
    attempts["rcmax"] = run_rcmax(options.rcmax, instance, options.seconds);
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

/// False if a makespan differs from the known optimum.
bool compare_on_files(const Options& options) {
  const TextFile file = read_text_file(options.data / "known.csv");
  const Table known(file, with_defaults(with_table_options({}), {}), TableShape::matrix);
  const std::size_t optimum = known.find_column({"best"}).value();
  Tallies tallies;
  std::size_t reached = 0;
  for (std::size_t row = 0; row < known.rows(); ++row) {
    const std::string_view name = known.cell(row, 0);
    const auto loaded = testing::read_as("unrelated-machines", read_text_file(options.data / name));
    const Attempt ours =
        compare(name, std::any_cast<Instance>(loaded.instance), options, false, tallies);
    if (ours.makespan == known.real(row, optimum, "an optimum")) ++reached;
  }
  summarise("files", tallies);
  fmt::print("auto reaches {} of {} known optima\n", reached, known.rows());
  return reached == known.rows();
}

void compare_on_class(const std::string& name, const Options& options) {
  Tallies tallies;
  Random random(options.seed);
  for (const std::string& size : options.sizes) {
    const int jobs = std::stoi(size);
    const int machines = std::stoi(size.substr(size.find('x') + 1));
    compare(fmt::format("{} {}", name, size), generate(jobs, machines, name, random), options, true,
            tallies);
  }
  summarise(name, tallies);
}

int run_benchmark(int count, char** words) {
  Options options;
  CLI::App app("Compares solvers of unrelated-machines. A star marks a proof.");
  app.add_option("--data", options.data, "a folder of instances, with their optima in known.csv");
  app.add_option("--rcmax", options.rcmax, "the RCmax program");
  app.add_option("--classes", options.classes, "classes to sample")
      ->check(CLI::IsMember(class_names()));
  app.add_option("--sizes", options.sizes, "an instance of each class for each JOBSxMACHINES");
  app.add_option("--seconds", options.seconds, "the limit on each run");
  app.add_option("--seed", options.seed, "the sample's seed");
  CLI11_PARSE(app, count, words);

  if (options.rcmax.empty()) fmt::print("skipping RCmax: no --rcmax\n");
  if (options.data.empty()) fmt::print("skipping the public files: no --data\n");
  if (options.classes.empty()) fmt::print("skipping the classes: no --classes\n");
  for (const std::string& name : options.classes) compare_on_class(name, options);
  return options.data.empty() || compare_on_files(options) ? 0 : 1;
}

}  // namespace
}  // namespace fairgrid::unrelated_machines

int main(int count, char** words) {
  try {
    return fairgrid::unrelated_machines::run_benchmark(count, words);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
