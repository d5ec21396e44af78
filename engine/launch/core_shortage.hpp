#pragma once

#include <optional>

#include "engine/launch/provenance.hpp"

namespace fairgrid {

/// If the ranks cannot each have that many cores of their own: where, and the remedy.
std::optional<std::string> core_shortage(const std::vector<RankDescription>& ranks, int cores);

}  // namespace fairgrid
