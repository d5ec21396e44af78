#pragma once

#include <optional>
#include <span>
#include <vector>

namespace fairgrid::fair_sequences {

/// How many copies each symbol has.
using CopyCounts = std::vector<int>;

/// Every way in which a shortest sequence that meets the deadlines could share this many places
/// among the symbols, or nothing if there are more than `limit` ways. The deadlines must ascend.
std::optional<std::vector<CopyCounts>> copy_counts(std::span<const int> deadlines, int length,
                                                   std::size_t limit);

}  // namespace fairgrid::fair_sequences
