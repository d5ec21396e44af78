#pragma once

#include "engine/analysis/dataset.hpp"
#include "io/render/changes.hpp"

namespace fairgrid {

/// Pairs the runs of equal instances and labels, or of one label. Throws InputError if there are
/// none.
Changes changes_between(const Dataset& before, const Dataset& after,
                        const std::optional<std::string>& label);

}  // namespace fairgrid
