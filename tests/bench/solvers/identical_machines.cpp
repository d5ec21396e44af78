// Measures `auto` on the public P||Cmax collection, and beside Schreiber's ciw on 48-bit sizes.
#include <fmt/format.h>
#include <sys/resource.h>

#include <fstream>
#include <sstream>

#include "algorithms/identical_machines/instance.hpp"
#include "io/job/file_pattern.hpp"
#include "io/system/subprocess.hpp"
#include "tests/bench/solvers/bench.hpp"
#include "tests/support/cpu_alarm.hpp"
#include "tests/support/scratch_folder.hpp"

namespace fairgrid::identical_machines {
namespace {

using bench::Options;

testing::Solved solve_on_cpu_time(std::string_view problem, const Instance& instance,
                                  double seconds) {
  const testing::CpuAlarm alarm(seconds);
  testing::Solved solved = testing::solve(testing::built_in(problem), "auto", instance,
                                          {{"effort", Budget::unlimited}}, 1, alarm.stop());
  solved.solution.reset();
  return solved;
}

struct FamilyTally {
  int files = 0;
  int in_a_second = 0;
  int proven = 0;
  int unpublished = 0;
  int settled = 0;
  double seconds = 0;

  void add(const testing::Solved& solved, bool is_published, double limit) {
    const bool in_time = solved.optimal && solved.cpu_seconds <= limit;
    ++files;
    in_a_second += in_time && solved.cpu_seconds <= 1 ? 1 : 0;
    proven += in_time ? 1 : 0;
    unpublished += is_published ? 0 : 1;
    settled += in_time && !is_published ? 1 : 0;
    seconds += solved.cpu_seconds;
  }

  void print(std::string_view label) const {
    fmt::print(
        "{}: of {}, {} proven in 1 s and {} in all; {} of {} with no published makespan; "
        "{:.1f} s\n",
        label, files, in_a_second, proven, settled, unpublished, seconds);
    std::fflush(stdout);
  }
};

std::map<std::string, double> published_makespans(const Options& options,
                                                  const std::string& family) {
  std::ifstream in(options.data / fmt::format("opt-known-instances-{}.txt", family));
  if (!in) throw InputError("--data has no list of optima for the family " + family);
  std::map<std::string, double> makespans;
  for (std::string file; in >> file;) in >> makespans[fmt::format("{}/{}", family, file)];
  return makespans;
}

double children_cpu_seconds() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

/// ciw gets all instances in one file, since it sizes each one's cache by those before. It writes
/// a line for each beside that file: a name, the seconds, and the makespan.
std::vector<double> run_ciw(const Options& options, const std::string& lines, int machines) {
  const std::string program = std::filesystem::absolute(options.peer);
  const testing::ScratchFolder folder;
  const std::string input = "./sizes.np";
  std::ofstream(input) << lines;
  std::vector<std::string> words{program, "-f", input, "-k", std::to_string(machines)};
  if (options.baseline == "lc") words.emplace_back("--lc");
  const auto result = run_tool(words, "");
  const auto outputs = matching_files(".", "output_*");
  if (!result || !result->succeeded || outputs.empty()) throw InputError("--peer failed to run");
  std::ifstream in(outputs.front());
  std::vector<double> makespans;
  for (std::string word; in >> word >> word >> makespans.emplace_back();) std::getline(in, word);
  makespans.pop_back();
  return makespans;
}

void compare_with_ciw(const Options& options) {
  std::vector<std::string> usual;
  for (const int jobs : {45, 50}) {
    for (int machines = 3; machines <= 12; ++machines) {
      usual.push_back(fmt::format("{}x{}", jobs, machines));
    }
  }
  double all_ours = 0;
  double all_theirs = 0;
  for (const auto& [jobs, machines] : options.sizes_or(usual)) {
    std::istringstream in(read_text_file(options.data / fmt::format("2_48_{}_100.np", jobs)).text);
    std::string lines;
    std::vector<testing::Solved> ours;
    for (std::string line;
         std::ssize(ours) < options.count.value_or(10) && std::getline(in, line);) {
      lines += line + '\n';
      std::istringstream numbers(line.substr(line.find(' ')));
      Instance instance{machines, std::vector<Size>(jobs)};
      for (Size& size : instance.sizes) numbers >> size;
      ours.push_back(solve_on_cpu_time("identical-machines", instance, options.seconds));
    }
    const double start = children_cpu_seconds();
    const std::vector<double> makespans = run_ciw(options, lines, machines);
    const double theirs = children_cpu_seconds() - start;
    double seconds = 0;
    for (std::size_t at = 0; at < ours.size(); ++at) {
      bench::expect_equal(*ours[at].objective, makespans.at(at));
      bench::expect_equal(*ours[at].bound, makespans.at(at));
      seconds += ours[at].cpu_seconds;
    }
    fmt::print("n={} m={}: auto {:.2f} s, ciw {:.2f} s, ratio {:.1f}\n", jobs, machines, seconds,
               theirs, theirs / seconds);
    std::fflush(stdout);
    all_ours += seconds;
    all_theirs += theirs;
  }
  fmt::print("all: auto {:.2f} s, ciw {:.2f} s, ratio {:.1f}\n", all_ours, all_theirs,
             all_theirs / all_ours);
}

}  // namespace
}  // namespace fairgrid::identical_machines

void fairgrid::bench::measure_collection(std::string_view problem, const Options& options) {
  using namespace identical_machines;
  const std::vector<std::string> all_families{"anni",    "berndt",  "cnf",        "frangioni",
                                              "graph",   "huebner", "laupichler", "lawrinenko",
                                              "lehmann", "planted", "schreiber"};
  FamilyTally all;
  int wrong = 0;
  for (const std::string& family : options.classes.empty() ? all_families : options.classes) {
    const auto published = published_makespans(options, family);
    FamilyTally tally;
    for (const std::string& file : matching_files(options.data, family + "/*_*.txt")) {
      const auto instance = std::any_cast<Instance>(
          testing::read_as(problem, read_text_file(options.data / file)).instance);
      const testing::Solved solved = solve_on_cpu_time(problem, instance, options.seconds);
      const auto known = published.find(file);
      for (FamilyTally* one : {&tally, &all})
        one->add(solved, known != published.end(), options.seconds);
      // A makespan bounds the smallest load too.
      const bool differs = known != published.end() &&
                           (problem == "identical-machines"
                                ? known->second < *solved.bound || known->second > *solved.objective
                                : known->second < *solved.objective);
      wrong += differs ? 1 : 0;
      if (solved.optimal && solved.cpu_seconds <= 1 && !differs) continue;
      fmt::print("  {}: {}, bound {}, {:.2f} s{}\n", file, *solved.objective, *solved.bound,
                 solved.cpu_seconds, differs ? fmt::format("; published {}", known->second) : "");
    }
    tally.print(family);
  }
  all.print("all");
  expect_equal(wrong, 0);
}

fairgrid::bench::Parts fairgrid::bench::identical_machines_parts() {
  return {{"collection", "the P||Cmax collection in --data",
           [](const Options& options) { measure_collection("identical-machines", options); }},
          {"ciw", "Schreiber and Korf's instances in --data, beside their ciw in --peer",
           identical_machines::compare_with_ciw}};
}
