// Branch-and-price on the pattern LP. A dive fixes patterns, and leaves the last items to the
// cover. Where machines differ, a tree then branches on whether an item goes to a class of them.
#pragma once

#include "algorithms/balance/auto/pattern_lp.hpp"

namespace fairgrid::balance {

/// `asked` are the limits before `narrow`.
SearchResult search_patterns(const Model& model, const Limits& asked, const Limits& narrowed,
                             PatternMemory& memory, Budget& budget);

}  // namespace fairgrid::balance
