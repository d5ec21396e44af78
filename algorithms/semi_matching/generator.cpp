// Every family gives each job a machine, and takes time linear in the graph that it returns.
//
// J. C. Miller and A. Hagberg, "Efficient generation of networks with given expected degrees",
//   Algorithms and Models for the Web Graph, 2011.
#include "algorithms/semi_matching/problem.hpp"

#include <algorithm>
#include <array>

#include "algorithms/core/names.hpp"
#include "algorithms/core/portable_math.hpp"

namespace fairgrid::semi_matching {
namespace {

using Row = std::vector<std::int32_t>;

/// Where a part begins when `count` things are cut into nearly equal parts.
int part_start(std::int64_t part, int parts, int count) { return part * count / parts; }

/// The part that holds a thing.
int part_of(std::int64_t thing, int parts, int count) { return ((thing + 1) * parts - 1) / count; }

/// How many trials fail before the first success.
std::int64_t failures(double probability, Random& random) {
  if (probability >= 1) return 0;
  const double count = portable_log(1 - random.real()) / portable_log(1 - probability);
  return static_cast<std::int64_t>(std::min(count, 2.0 * most_machines));
}

/// Adds each of `count` machines from `first` with the same probability, `mean` of them in all.
void draw_binomial(Row& row, int first, int count, double mean, Random& random) {
  const double probability = mean / count;
  for (std::int64_t offset = failures(probability, random); offset < count;
       offset += 1 + failures(probability, random)) {
    row.push_back(first + static_cast<int>(offset));
  }
}

template <int groups>
void add_grouped(Instance& instance, int jobs, Random& random) {
  const int machines = instance.machines;
  const int parts = std::min(groups, machines);
  Row row;
  for (int job = 0; job < jobs; ++job) {
    const int before = part_of(job, parts, jobs) + parts - 1;
    const int first = part_start(before, parts, machines);
    const int count = std::min(machines, part_start(before + 3, parts, machines) - first);
    for (row.clear(); row.empty();) draw_binomial(row, first, count, 5, random);
    for (int& machine : row) machine %= machines;
    instance.add_job(row);
  }
}

void add_hilo(Instance& instance, int jobs, Random& /*random*/) {
  Row row;
  for (int job = 0; job < jobs; ++job) {
    const int last = part_start(job, jobs, instance.machines);
    row.clear();
    for (int machine = std::max(0, last - 10); machine <= last; ++machine) row.push_back(machine);
    instance.add_job(row);
  }
}

/// The rope starts and ends with a perfect matching, so blocks 2k and 2k + 1 are matched, and
/// blocks 2k - 1 and 2k are joined at random. At the fold, the last block meets itself.
void add_rope(Instance& instance, int jobs, Random& random) {
  const int blocks = std::max(1, std::min(jobs, instance.machines) / 6);
  const auto start = [&](int block) { return part_start(block, blocks, instance.machines); };
  const auto size = [&](int block) { return start(block + 1) - start(block); };
  Row row;
  for (int job = 0; job < jobs; ++job) {
    const int block = part_of(job, blocks, jobs);
    const int matched = std::min(block ^ 1, blocks - 1);
    const int joined = std::min(block % 2 == 0 ? block - 1 : block + 1, blocks - 1);
    row = {start(matched) + (job - part_start(block, blocks, jobs)) % size(matched)};
    if (joined >= 0) draw_binomial(row, start(joined), size(joined), 5, random);
    std::ranges::sort(row);
    instance.add_job(row);
  }
}

/// The c for which edges of probability min(1, c / (i j)) number six for each job.
double zipf_scale(int jobs, const std::vector<double>& harmonic) {
  const double machines = static_cast<double>(harmonic.size()) - 1;
  double low = 0;
  double high = 6.0 * jobs;
  for (int halving = 0; halving < 24; ++halving) {
    const double scale = (low + high) / 2;
    double edges = 0;
    for (int job = 1; job <= jobs; ++job) {
      const double weight = scale / job;
      const auto certain = static_cast<int>(std::min(weight, machines));
      edges += certain + weight * (harmonic.back() - harmonic[certain]);
    }
    (edges < 6.0 * jobs ? low : high) = scale;
  }
  return high;
}

/// Probabilities fall along a row, so we skip ahead at the current one and thin the machine that
/// we land on, as Miller and Hagberg do for graphs with given expected degrees.
void add_zipf(Instance& instance, int jobs, Random& random) {
  std::vector<double> harmonic(instance.machines + 1);
  for (int rank = 1; rank <= instance.machines; ++rank) {
    harmonic[rank] = harmonic[rank - 1] + 1.0 / rank;
  }
  const double scale = zipf_scale(jobs, harmonic);
  Row row;
  for (int job = 1; job <= jobs; ++job) {
    const auto chance = [&](double rank) { return std::min(1.0, scale / job / rank); };
    row.clear();
    for (std::int64_t rank = 1; rank <= instance.machines; ++rank) {
      const double ceiling = chance(rank);
      rank += failures(ceiling, random);
      if (rank <= instance.machines && random.chance(chance(rank) / ceiling)) {
        row.push_back(rank - 1);
      }
    }
    if (row.empty()) {
      const auto drawn = std::ranges::lower_bound(harmonic, (1 - random.real()) * harmonic.back());
      row.push_back(drawn - harmonic.begin() - 1);
    }
    instance.add_job(row);
  }
}

void add_randgen(Instance& instance, int jobs, Random& random) {
  Row row;
  for (int job = 0; job < jobs; ++job) {
    for (row.clear(); row.empty();) draw_binomial(row, 0, instance.machines, 8, random);
    instance.add_job(row);
  }
}

struct Family {
  std::string_view name;
  void (*add_jobs)(Instance&, int jobs, Random&);
  /// Zero for one machine a job.
  int machines = 0;
};

constexpr std::array<Family, 6> families{{{"fewg", add_grouped<32>},
                                          {"manyg", add_grouped<256>},
                                          {"hilo", add_hilo},
                                          {"rope", add_rope},
                                          {"zipf", add_zipf},
                                          {"randgen", add_randgen, 4096}}};

}  // namespace

std::vector<std::string> family_names() { return names_of(families); }

Instance generate(std::string_view family, int jobs, int machines, int max_time, Random& random) {
  const Family& chosen = find_named(families, family, "family");
  if (machines == 0) machines = chosen.machines == 0 ? jobs : chosen.machines;
  Instance instance{.machines = machines};
  instance.first_edge.reserve(jobs + 1);
  chosen.add_jobs(instance, jobs, random);
  instance.cost.times.resize(machines);
  for (double& time : instance.cost.times) time = static_cast<double>(random.between(1, max_time));
  return instance;
}

}  // namespace fairgrid::semi_matching
