// Branch-and-price on the pattern LP. A dive fixes patterns, and leaves the last items to the
// cover. Where machines differ, a tree then branches on whether an item goes to a class of them.
#pragma once

#include "algorithms/balance/auto/pattern_lp.hpp"

namespace fairgrid::balance {

struct PatternPlan {
  /// Solves the LP, and no more.
  bool stops_at_root = false;
  /// Where machines may idle, a dive starts with so many, and takes more only when it has to.
  int first_machines = 0;
};

/// `asked` are the limits before `narrow`.
SearchResult search_patterns(const Model& model, const Limits& asked, const Limits& narrowed,
                             PatternPlan plan, PatternMemory& memory, Budget& budget);

}  // namespace fairgrid::balance
