#include "algorithms/core/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>
#include "algorithms/core/utf8.hpp"

namespace fairgrid {
namespace {

std::size_t edit_distance(std::string_view from, std::string_view to) {
  const auto lower = [](unsigned char letter) { return std::tolower(letter); };
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t column = 1; column < row.size(); ++column) {
      const std::size_t replaced = diagonal + (lower(letter) == lower(to[column - 1]) ? 0 : 1);
      diagonal =
          std::exchange(row[column], std::min({replaced, row[column] + 1, row[column - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string unknown_name(std::string_view what, std::string_view name,
                         const std::vector<std::string>& valid) {
  name = utf8_part(name, 0, 80);
  if (valid.empty()) return fmt::format("unknown {} '{}'; there are none", what, name);
  const auto nearest = std::ranges::min_element(
      valid, {}, [&](const std::string& candidate) { return edit_distance(name, candidate); });
  const std::string all =
      valid.size() > 1 && valid.size() <= 24 ? fmt::format(" (valid: {})", join(valid, ", ")) : "";
  return fmt::format("unknown {} '{}'; did you mean '{}'?{}", what, name, *nearest, all);
}

}  // namespace fairgrid
