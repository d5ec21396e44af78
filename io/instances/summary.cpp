#include "io/instances/summary.hpp"

#include <fmt/format.h>

#include <numeric>

#include "io/table/amount_style.hpp"
#include "io/text/units.hpp"

namespace fairgrid {

std::string summary_text(std::int64_t jobs, std::int64_t machines, std::string_view source,
                         std::string_view total) {
  return fmt::format("{} on {} from {}, {} in all", count_text(jobs, "job"),
                     count_text(machines, "machine"), source, total);
}

std::string total_text(std::span<const std::int64_t> amounts, const LoadedInstance& loaded) {
  const __int128_t total = std::accumulate(amounts.begin(), amounts.end(), __int128_t{0});
  if (loaded.decimals == 0 && loaded.amount_style.empty()) return fmt::format("{}", total);
  return scaled_amount_text(static_cast<double>(total), loaded.decimals, loaded.amount_style);
}

}  // namespace fairgrid
