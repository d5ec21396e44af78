#pragma once

#include "algorithms/core/forms.hpp"

namespace fairgrid {

/// What a search has learnt about whether a solution meets a target. The order counts: each is
/// further from a proof that there is none.
enum class Decision : std::uint8_t { refuted, unfinished, found };

struct SearchResult {
  Decision decision = Decision::unfinished;
  /// When found, one that meets the target.
  Solution solution;
};

}  // namespace fairgrid
