#include "io/render/times.hpp"

#include <fmt/format.h>

#include <cmath>

namespace fairgrid {

std::string time_text(double seconds) {
  if (seconds == 0) return "0 s";
  // Short times are too noisy for a third digit.
  for (const auto& [unit, scale] :
       {std::pair("ns", 1e9), std::pair("µs", 1e6), std::pair("ms", 1e3)}) {
    const double size = std::abs(seconds) * scale;
    if (size < 999.5) return fmt::format("{:.{}f} {}", seconds * scale, size < 9.95 ? 1 : 0, unit);
  }
  const double size = std::abs(seconds);
  return fmt::format("{:.{}f} s", seconds, size < 9.995 ? 2 : size < 99.95 ? 1 : 0);
}

}  // namespace fairgrid
