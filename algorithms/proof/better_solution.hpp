// Proves that no assignment of jobs to machines beats a known one. docs/certificates.md has the
// rules, and jobs/check_certificate.py applies them again on its own.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "algorithms/core/budget.hpp"

namespace fairgrid::proof {

using Amount = std::int64_t;
inline constexpr Amount not_allowed = -1;

/// What each job takes of a machine's room, and gives toward its need.
struct Column {
  std::vector<Amount> work;
  std::vector<Amount> gain;
  auto operator<=>(const Column&) const = default;
};

/// A better solution would put each job on one machine, and on every machine keep the work within
/// its room and bring the gain up to its need.
struct BetterSolution {
  struct Machine {
    int column = 0;
    Amount room = 0;
    Amount need = 0;
  };

  /// The number of an equal column, which is added if it is new. Nothing once the columns are too
  /// many for the checker to hold.
  std::optional<int> column_for(Column column);

  std::vector<Column> columns;
  std::vector<Machine> machines;
};

/// The proof that there is none, as JSON; nothing if the stop comes first, or a check would take
/// too long. Throws InvalidAnswer if there is one after all.
std::optional<std::string> refute(const BetterSolution& wanted, Stop stop);

}  // namespace fairgrid::proof
