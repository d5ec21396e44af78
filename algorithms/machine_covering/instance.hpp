#pragma once

#include <cstdint>
#include <vector>

namespace fairgrid::machine_covering {

using Size = std::int64_t;

inline constexpr int most_jobs = 100'000'000;
inline constexpr int most_machines = 10'000'000;

/// P||Cmin: give every job to one of the identical machines, and maximise the smallest load.
struct Instance {
  int machines = 1;
  std::vector<Size> sizes;

  [[nodiscard]] int jobs() const { return static_cast<int>(sizes.size()); }
  bool operator==(const Instance&) const = default;
};

/// Throws InputError unless there is a job and a machine, no size is negative, the total is below
/// 2^62 and the mean load is at most 2^53.
void validate(const Instance& instance);

}  // namespace fairgrid::machine_covering
