// Whether a stored row is still what today's job would give.
#pragma once

#include "io/results/outcome.hpp"

namespace fairgrid {

/// Why the row is stale, as in "mine.py has changed"; nothing if it is not. A row of format 1
/// does not say what made it, and is never stale.
std::optional<std::string> stale_cause(const Outcome& row, const Entry& entry,
                                       const Limits& limits);

/// Whether a part of the entry's program that has this role is not as it was for the row.
bool has_changed(const Outcome& row, const Entry& entry, ProgramPart::Role role);

/// Whether two rows are known to come from different programs or limits.
bool made_differently(const Outcome& one, const Outcome& other);

}  // namespace fairgrid
