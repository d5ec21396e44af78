#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace fairgrid::unrelated_machines {

using Time = std::int64_t;

/// In place of a time: the machine cannot run the job.
inline constexpr Time forbidden = -1;

inline constexpr int most_jobs = 10'000'000;
inline constexpr int most_machines = 100'000;
inline constexpr std::int64_t most_pairs = 100'000'000;

/// R||Cmax: give every job to one machine, and minimise the largest load.
struct Instance {
  int machines = 1;
  /// A row for each job, end to end, with a time for each machine.
  std::vector<Time> times;

  [[nodiscard]] int jobs() const { return static_cast<int>(times.size() / machines); }
  [[nodiscard]] Time time(int job, int machine) const {
    return times[static_cast<std::size_t>(job) * machines + machine];
  }
  [[nodiscard]] bool allows(int job, int machine) const { return time(job, machine) != forbidden; }
  bool operator==(const Instance&) const = default;
};

/// Throws InputError unless there is a job and a machine, and the counts are within the limits.
void validate_size(std::int64_t jobs, std::int64_t machines);

/// Throws InputError unless the size is valid, the rows are whole, no time is negative, every job
/// has a machine, and no machine's times add up to more than 2^53.
void validate(const Instance& instance);

}  // namespace fairgrid::unrelated_machines
