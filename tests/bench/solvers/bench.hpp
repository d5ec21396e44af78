// What the solvers' benchmarks share: their options, and the folders of public instances.
#pragma once

#include <filesystem>
#include <map>

#include "tests/support/built_in.hpp"
#include "tests/support/solve.hpp"

namespace fairgrid::bench {

/// What is unset has the part's own default.
struct Options {
  std::filesystem::path data;
  std::string peer;
  std::vector<std::string> classes;
  std::vector<std::string> sizes;
  std::optional<int> count;
  int seeds = 1;
  int repeats = 0;
  std::string baseline;
  double seconds = 10;

  /// "100x20" gives 100 and 20; "100" gives 100 and 0.
  [[nodiscard]] std::vector<std::pair<int, int>> sizes_or(
      const std::vector<std::string>& usual) const;
};

/// One measurement. It throws if a result is wrong.
struct Part {
  std::string name;
  std::string summary;
  std::function<void(const Options&)> measure;
};
using Parts = std::vector<Part>;

Parts machine_covering_parts();
Parts identical_machines_parts();
Parts semi_matching_parts();
Parts fair_sequences_parts();
Parts unrelated_machines_parts();
Parts fair_allocation_parts();

/// `auto` beside the obvious greedy rules under a limit, over sizes and shapes.
Part shapes_part(const std::string& problem);

struct KnownInstance {
  std::string file;
  /// By column; an empty cell is left out.
  std::map<std::string, double> figures;
};

/// The rows of known.csv in the folder of `--data`.
std::vector<KnownInstance> read_known(const Options& options);

/// With no limit on its effort.
testing::Solved solve_within(double seconds, std::string_view problem, std::string_view algorithm,
                             const std::any& instance);

/// `auto` on the public P||Cmax collection, as one of the two problems that can read it.
void measure_collection(std::string_view problem, const Options& options);

void expect_equal(double one, double other);

}  // namespace fairgrid::bench
