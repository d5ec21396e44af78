#pragma once

#include "engine/analysis/dataset.hpp"
#include "io/render/changes.hpp"

namespace fairgrid {

/// Pairs the runs of equal instances and labels, or of one label. Throws InputError if there are
/// none. The threshold is that of RegressionCheck.
Changes changes_between(const Dataset& before, const Dataset& after,
                        const std::optional<std::string>& label,
                        std::optional<double> threshold = {});

}  // namespace fairgrid
