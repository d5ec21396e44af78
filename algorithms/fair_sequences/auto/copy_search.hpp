#pragma once

#include "algorithms/core/budget.hpp"
#include "algorithms/search/decision.hpp"

namespace fairgrid::fair_sequences {

inline constexpr int longest_copy_search = 128;

/// Looks for a sequence with exactly these numbers of copies. It skips sequences that still meet
/// the deadlines with a place deleted, so "refuted" means that no shortest one has these numbers.
/// The numbers must come from `copy_counts`.
SearchResult search_copies(std::span<const int> deadlines, std::span<const int> copies,
                           Budget& budget);

}  // namespace fairgrid::fair_sequences
