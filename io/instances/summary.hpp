// The words of LoadedInstance::summary.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "algorithms/core/forms.hpp"

namespace fairgrid {

/// "14 jobs on 4 machines from the column 'Budget', 10745602 in all", given "10745602".
std::string summary_text(std::int64_t jobs, std::int64_t machines, std::string_view source,
                         std::string_view total);

/// The sum of scaled amounts, as the file would write it.
std::string total_text(std::span<const std::int64_t> amounts, const LoadedInstance& loaded);

}  // namespace fairgrid
