#include "io/results/staleness.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "io/job/program.hpp"

namespace fairgrid {
namespace {

using Cause = std::optional<std::string>;

/// More accepted exit codes can only change a row that was an error.
bool exit_codes_matter(std::string_view before, const std::string& today, Status status) {
  std::istringstream codes{std::string(before)};
  for (std::string code; codes >> code;) {
    if ((' ' + today + ' ').find(' ' + code + ' ') == std::string::npos) return true;
  }
  return status == Status::error;
}

/// Rows of earlier formats lack the parts that came later.
bool differs(const Outcome& row, const Entry& entry, const ProgramPart& part) {
  std::optional<std::string> before(part_value(row.origin->program, part.name));
  if (!before && part.name == tolerance_part) before = "0";
  if (!before && part.name == solution_file_part) before = "";
  if (!before && part.name == reading_part)
    before = reading_value({}, entry.keyed_metrics.value_or(entry.metrics));
  // A file that cannot be found from here says nothing about the program.
  if (!before || *before == part.value || part.value == absent_part) return false;
  return part.name != exit_codes_part || exit_codes_matter(*before, part.value, row.status);
}

Cause program_cause(const Outcome& row, const Entry& entry) {
  for (const ProgramPart& part : entry.program) {
    if (!differs(row, entry, part)) continue;
    const bool is_pattern = part.kind == ProgramPart::Kind::pattern;
    return fmt::format("{}{} has changed", is_pattern ? "a file under " : "", part.name);
  }
  return std::nullopt;
}

Cause time_cause(const Outcome& row, const Entry& entry, const Limits& limits) {
  const auto text = [](std::optional<double> seconds) {
    return seconds ? fmt::format("{:g} s", *seconds) : "none";
  };
  for (const auto& [name, member, taken] :
       {std::tuple("time", &Limits::seconds, row.wall_seconds),
        std::tuple("CPU", &Limits::cpu_seconds, row.cpu_seconds)}) {
    const std::optional<double> before = row.origin->limits.*member;
    const std::optional<double> limit = limits.*member;
    const bool matters = row.status == Status::timeout || (limit && taken > *limit) ||
                         entry.mentions("{time_limit}");
    if (before != limit && matters)
      return fmt::format("the {} limit was {} and is now {}", name, text(before), text(limit));
  }
  return std::nullopt;
}

/// A run that was killed might have answered within a wider allowance.
Cause allowance_cause(const Outcome& row, const Limits& limits) {
  const Limits& before = row.origin->limits;
  if (!limits.allowance || !before.time_limit() || row.status != Status::timeout ||
      *limits.allowance <= before.grace_seconds() ||
      row.wall_seconds < *before.time_limit() + 0.7 * before.grace_seconds())
    return std::nullopt;
  return fmt::format("the allowance was {:g} s and is now {:g} s", before.allowance_seconds(),
                     *limits.allowance);
}

Cause memory_cause(const Outcome& row, const Entry& entry, std::optional<std::int64_t> limit) {
  const std::optional<std::int64_t> before = row.origin->limits.bytes;
  if (before == limit) return std::nullopt;
  bool matters = false;
  if (limit.value_or(INT64_MAX) > before.value_or(INT64_MAX)) {
    // Within our own process, a failed allocation may also end as a crash or another exception.
    matters =
        row.status == Status::memory ||
        (!entry.has_own_process() && (row.status == Status::crash || row.status == Status::error));
  } else if (row.status != Status::memory) {
    const double needed =
        entry.has_own_process() ? row.peak_memory_bytes : row.origin->address_space_bytes;
    matters = !(needed <= static_cast<double>(*limit));
  }
  if (!matters) return std::nullopt;
  const auto text = [](std::optional<std::int64_t> bytes) {
    if (!bytes) return std::string("none");
    const bool binary = *bytes % (1 << 20) == 0;
    return fmt::format("{:g} {}", static_cast<double>(*bytes) / (binary ? 0x1p20 : 1e6),
                       binary ? "MiB" : "MB");
  };
  return fmt::format("the memory limit was {} and is now {}", text(before), text(limit));
}

/// The built-in algorithms use one core, however many they have.
Cause cores_cause(const Outcome& row, const Entry& entry, int cores) {
  const int before = row.origin->limits.cores;
  if (before == cores || entry.program.empty()) return std::nullopt;
  return fmt::format("the cores of a run were {} and are now {}", before, cores);
}

}  // namespace

Cause stale_cause(const Outcome& row, const Entry& entry, const Limits& limits) {
  if (!row.origin) return std::nullopt;
  if (auto cause = program_cause(row, entry)) return cause;
  if (auto cause = time_cause(row, entry, limits)) return cause;
  if (auto cause = allowance_cause(row, limits)) return cause;
  if (auto cause = memory_cause(row, entry, limits.bytes)) return cause;
  return cores_cause(row, entry, limits.cores);
}

bool has_changed(const Outcome& row, const Entry& entry, ProgramPart::Role role) {
  return row.origin && std::ranges::any_of(entry.program, [&](const ProgramPart& part) {
           return part.role == role && differs(row, entry, part);
         });
}

bool made_differently(const Outcome& one, const Outcome& other) {
  return one.origin && other.origin &&
         (one.origin->limits != other.origin->limits ||
          one.origin->program != other.origin->program);
}

}  // namespace fairgrid
