// Measures the solvers against their rivals, as ratios within one run.
#include <fmt/format.h>

#include <CLI/CLI.hpp>

#include "io/table/records.hpp"
#include "tests/bench/solvers/bench.hpp"

namespace fairgrid::bench {

std::vector<std::pair<int, int>> Options::sizes_or(const std::vector<std::string>& usual) const {
  std::vector<std::pair<int, int>> pairs;
  for (const std::string& size : sizes.empty() ? usual : sizes) {
    const std::size_t cross = size.find('x');
    pairs.emplace_back(std::stoi(size), cross == size.npos ? 0 : std::stoi(size.substr(cross + 1)));
  }
  return pairs;
}

std::vector<KnownInstance> read_known(const Options& options) {
  if (options.data.empty()) throw InputError("this part needs --data");
  const TextFile file = read_text_file(options.data / "known.csv");
  const Records records(file, Delimiter::comma);
  std::vector<KnownInstance> known;
  for (std::size_t row = 1; row < records.size(); ++row) {
    KnownInstance& instance = known.emplace_back(KnownInstance{std::string(records.cell(row, 0))});
    for (std::size_t column = 1; column < records.width(0); ++column) {
      const std::string cell(records.cell(row, column));
      if (!cell.empty()) instance.figures[std::string(records.cell(0, column))] = std::stod(cell);
    }
  }
  if (known.empty()) file.fail(0, "it lists no instance");
  return known;
}

testing::Solved solve_within(double seconds, std::string_view problem, std::string_view algorithm,
                             const std::any& instance) {
  const Settings settings =
      algorithm == "auto" ? Settings{{"effort", Budget::unlimited}} : Settings{};
  const Deadline alarm(seconds);
  return testing::solve(testing::built_in(problem), algorithm, instance, settings, 1, alarm.stop());
}

void expect_equal(double one, double other) {
  if (one != other) throw std::runtime_error(fmt::format("{} differs from {}", one, other));
}

namespace {

int run_benchmark(int count, char** words) {
  Options options;
  bool dry_run = false;
  CLI::App app("Measures the solvers, in CPU time: bench_solvers PROBLEM PART [OPTIONS]");
  app.require_subcommand(1)->fallthrough();
  app.add_option("--data", options.data, "a folder of public instances");
  app.add_option("--peer", options.peer, "the path of a rival's program");
  app.add_option("--classes", options.classes, "the classes, families or relations to draw");
  app.add_option("--sizes", options.sizes, "each as JOBS or JOBSxMACHINES");
  app.add_option("--count", options.count, "instances or repeats of each kind");
  app.add_option("--seeds", options.seeds, "how many samples to draw");
  app.add_option("--baseline", options.baseline, "the algorithm to compare with");
  app.add_option("--repeats", options.repeats, "runs of the baseline on each instance");
  app.add_option("--seconds", options.seconds, "the limit on each run; default 10");
  app.add_flag("--dry-run", dry_run, "only check the command line");
  for (auto [problem, parts] :
       std::map<std::string, Parts>{{"machine-covering", machine_covering_parts()},
                                    {"identical-machines", identical_machines_parts()},
                                    {"bin-packing", {}},
                                    {"semi-matching", semi_matching_parts()},
                                    {"fair-sequences", fair_sequences_parts()},
                                    {"unrelated-machines", unrelated_machines_parts()},
                                    {"fair-allocation", fair_allocation_parts()}}) {
    CLI::App* command = app.add_subcommand(problem)->require_subcommand(1, 0);
    parts.push_back(shapes_part(problem));
    for (const Part& part : parts) {
      command->add_subcommand(part.name, part.summary)->callback([&, measure = part.measure] {
        if (!dry_run) measure(options);
      });
    }
  }
  CLI11_PARSE(app, count, words);
  return 0;
}

}  // namespace
}  // namespace fairgrid::bench

int main(int count, char** words) try {
  return fairgrid::bench::run_benchmark(count, words);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
