#pragma once

#include <cstdint>
#include <vector>

namespace fairgrid::identical {

using Size = std::int64_t;

inline constexpr int most_jobs = 100'000'000;
inline constexpr int most_machines = 10'000'000;

/// Jobs, each to be given to one of some identical machines.
struct Instance {
  int machines = 1;
  std::vector<Size> sizes;

  [[nodiscard]] int jobs() const { return static_cast<int>(sizes.size()); }
  bool operator==(const Instance&) const = default;
};

/// Throws InputError unless there is a job and a machine, no size is negative, the total is below
/// 2^62 and the mean load is at most 2^53.
void validate(const Instance& instance);

}  // namespace fairgrid::identical
