// Holds every algorithm on Cbc against the optimum that `auto` proves, on seeded small instances.
//
//   bench_mip_soundness [INSTANCES [FIRST_SEED [PROBLEM/ALGORITHM]]]
#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <vector>

#include "tests/algorithms/linear/soundness.hpp"

namespace fairgrid::testing {
namespace {

/// Shared with a child process, so that the sweep outlives an abort inside Cbc.
struct Tally {
  std::uint64_t seed = 0;
  std::array<int, static_cast<int>(Finding::count)> findings{};
  int crashes = 0;

  int& operator[](Finding finding) { return findings[static_cast<int>(finding)]; }
};

[[noreturn]] void try_seeds(const CbcAlgorithm& algorithm, std::uint64_t end, Tally& tally) {
  for (; tally.seed < end; ++tally.seed) {
    const Finding finding = hold_against_auto(algorithm, tally.seed);
    ++tally[finding];
    if (finding == Finding::false_bound) fmt::print(stderr, "seed {}: false bound\n", tally.seed);
  }
  std::_Exit(0);
}

Tally sweep(const CbcAlgorithm& algorithm, std::uint64_t first, std::uint64_t end) {
  void* memory =
      mmap(nullptr, sizeof(Tally), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) throw std::runtime_error("cannot share memory");
  Tally& tally = *new (memory) Tally{first};
  while (tally.seed < end) {
    const pid_t child = fork();
    if (child < 0) throw std::runtime_error("cannot start a process");
    if (child == 0) try_seeds(algorithm, end, tally);
    waitpid(child, nullptr, 0);
    if (tally.seed == end) break;
    fmt::print(stderr, "seed {}: crash\n", tally.seed++);
    ++tally.crashes;
  }
  const Tally result = tally;
  munmap(memory, sizeof(Tally));
  return result;
}

int sweep_all(const std::vector<std::string>& words) {
  const std::uint64_t count = words.empty() ? 50'000 : std::stoull(words[0]);
  const std::uint64_t first = words.size() > 1 ? std::stoull(words[1]) : 0;
  int swept = 0;
  int faults = 0;
  for (const CbcAlgorithm& algorithm : cbc_algorithms()) {
    const std::string name = algorithm.problem.name + '/' + algorithm.name;
    if (words.size() > 2 && words[2] != name) continue;
    Tally tally = sweep(algorithm, first, first + count);
    fmt::print("{}: {} proven, {} unproven, {} false bounds, {} crashes, {} not proven by auto\n",
               name, tally[Finding::proven], tally[Finding::unproven], tally[Finding::false_bound],
               tally.crashes, tally[Finding::no_reference]);
    std::fflush(stdout);
    ++swept;
    faults += tally[Finding::false_bound] + tally.crashes;
  }
  if (swept == 0) throw std::runtime_error(words[2] + " is not an algorithm on Cbc");
  return faults == 0 ? 0 : 1;
}

}  // namespace
}  // namespace fairgrid::testing

int main(int count, char** words) try {
  return fairgrid::testing::sweep_all({words + 1, words + count});
} catch (const std::exception& error) {
  fmt::print(stderr, "bench_mip_soundness: {}\n", error.what());
  return 2;
}
