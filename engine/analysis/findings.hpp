#pragma once

#include "engine/analysis/contest.hpp"

namespace fairgrid {

/// In a few plain sentences: which algorithm is best, by how much, and how surely.
std::vector<std::string> findings_of(const Dataset& data, const Contest& contest);

}  // namespace fairgrid
