// The paper's PPR(k) (Algorithm 1): restart list scheduling many times, each time taking the next
// job at random from the k largest that are left.
#pragma once

#include <bit>
#include <cstdint>

#include "algorithms/identical/sorted_jobs.hpp"
#include "algorithms/machine_covering/instance.hpp"

namespace fairgrid::machine_covering {

/// One restart's draws: Doty-Humphrey's sfc16, whose 16-bit words fit the narrowest lanes. It is
/// seeded by the restart's number, so the lane width cannot change a result.
struct RestartStream {
  RestartStream(std::uint64_t seed, std::int64_t restart) {
    seed += static_cast<std::uint64_t>(restart);
    const std::uint64_t word = split_mix(seed);
    a = word;
    b = word >> 16;
    c = word >> 32;
  }

  /// From 0 to count - 1, each with a probability within 2^-16 of uniform.
  int below(int count) {
    const std::uint16_t word = a + b + counter++;
    a = b ^ (b >> 5);
    b = c + (c << 3);
    c = std::rotl(c, 6) + word;
    return (word * count) >> 16;
  }

  std::uint16_t a;
  std::uint16_t b;
  std::uint16_t c;
  std::uint16_t counter = 0;
};

struct Restarts {
  const SortedJobs& sorted;
  int candidates;
  std::int64_t count;
  std::uint64_t seed;
  /// The search ends with the first restart that reaches this smallest load.
  Size enough;
  Stop stop;
};

/// The first restart with the greatest smallest load.
struct BestRestart {
  Size smallest_load = -1;
  std::int64_t number = 0;
  std::int64_t done = 0;

  /// Takes the next restart's result, and says whether another should follow.
  bool record(Size load, const Restarts& restarts) {
    if (load > smallest_load) {
      smallest_load = load;
      number = done;
    }
    return ++done < restarts.count && smallest_load < restarts.enough;
  }
  bool operator==(const BestRestart&) const = default;
};

/// One restart after another, with a heap.
BestRestart best_restart_plainly(const Restarts& restarts);

/// The same result, with a restart in each vector lane.
BestRestart best_restart_in_lanes(const Restarts& restarts);

/// The machine of each rank in one restart.
Solution replay_restart(const Restarts& restarts, std::int64_t number);

}  // namespace fairgrid::machine_covering
