#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace fairgrid {

struct MergeSummary {
  std::int64_t rows = 0;
  std::int64_t planned = 0;
};

/// Writes the union of the parts, and of what the output holds already. Throws InputError if they
/// are of different jobs, or give different answers for one run. The caller holds the lock.
MergeSummary merge_results(const std::filesystem::path& output,
                           const std::vector<std::filesystem::path>& parts);

}  // namespace fairgrid
