#include "io/text/units.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <optional>

#include "algorithms/core/errors.hpp"
#include "io/text/letters.hpp"
#include "io/text/text_file.hpp"

namespace fairgrid {
namespace {

using Units = std::map<std::string, double>;

/// Takes a number and its unit off the front of the text.
std::optional<double> take_quantity(std::string_view& text, const Units& units) {
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{} || !(number >= 0)) return std::nullopt;
  text.remove_prefix(end - text.data());
  std::string unit = lower_case(text.substr(0, text.find_first_of("0123456789")));
  text.remove_prefix(unit.size());
  std::erase(unit, ' ');
  const auto found = units.find(unit);
  return found == units.end() ? std::nullopt : std::optional(number * found->second);
}

std::optional<double> seconds_in(std::string_view text) {
  static const Units named{{"", 1},   {"ms", 1e-3}, {"s", 1},    {"sec", 1},
                           {"m", 60}, {"min", 60},  {"h", 3600}, {"d", 86400}};
  static const Units clock{{"", 1}, {":", 1}};
  const bool is_clock = text.find(':') != std::string_view::npos;
  // As in a table, "1h30" is 1 h 30 min.
  static const Units next_smaller{{"d", 3600}, {"h", 60}, {"ms", NAN}};
  const std::size_t bare = text.find_last_not_of("0123456789. ") + 1;
  if (!is_clock && bare > 0 && !trimmed(text.substr(bare)).empty()) {
    const std::string_view before = text.substr(0, bare);
    const std::string unit = lower_case(before.substr(before.find_last_of("0123456789. ") + 1));
    if (next_smaller.contains(unit)) {
      const auto larger = seconds_in(before);
      const auto rest = seconds_in(trimmed(text.substr(bare)));
      if (!larger || !rest) return std::nullopt;
      return *larger + *rest * next_smaller.at(unit);
    }
  }
  double seconds = 0;
  while (!text.empty()) {
    const auto part = take_quantity(text, is_clock ? clock : named);
    if (!part) return std::nullopt;
    seconds = seconds * (is_clock ? 60 : 1) + *part;
  }
  return seconds;
}

}  // namespace

double parse_duration(std::string_view text) {
  const auto seconds = seconds_in(text);
  if (!seconds || std::isnan(*seconds) || *seconds < 1e-6 || *seconds > 1e9) {
    throw InputError(
        fmt::format("{} is not a positive duration such as 500ms, 30s, 10m or 2h", excerpt(text)));
  }
  return *seconds;
}

std::int64_t parse_byte_count(std::string_view text) {
  static const Units units{{"b", 1},        {"kb", 1e3},     {"mb", 1e6},     {"gb", 1e9},
                           {"tb", 1e12},    {"kib", 0x1p10}, {"mib", 0x1p20}, {"gib", 0x1p30},
                           {"tib", 0x1p40}, {"k", 0x1p10},   {"m", 0x1p20},   {"g", 0x1p30},
                           {"t", 0x1p40}};
  std::string_view rest = text;
  const auto bytes = take_quantity(rest, units);
  if (!bytes || !rest.empty() || *bytes < 1e6 || *bytes > 0x1p50) {
    throw InputError(
        fmt::format("{} is not a size of 1MB or more, such as 512MiB or 2GiB", excerpt(text)));
  }
  return std::llround(*bytes);
}

std::string duration_text(double seconds) {
  if (seconds < 9.995) return fmt::format("{:.2f} s", seconds);
  if (seconds < 59.95) return fmt::format("{:.1f} s", seconds);
  const auto whole = std::llround(std::min(seconds, 1e12));
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

std::string count_text(std::int64_t count) {
  std::string digits = std::to_string(count);
  for (auto at = std::ssize(digits) - 3; at > (count < 0 ? 1 : 0); at -= 3) digits.insert(at, ",");
  return digits;
}

std::string count_text(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count_text(count), noun, count == 1 ? "" : "s");
}

std::string hex_text(std::uint64_t key) { return fmt::format("{:016x}", key); }

}  // namespace fairgrid
