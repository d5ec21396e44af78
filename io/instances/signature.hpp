#pragma once

#include "io/text/text_file.hpp"

namespace fairgrid {

/// Fails if the file is in the benchmark format of another problem. Most of these are bare numbers,
/// which would pass for a list.
void refuse_other_benchmarks(std::string_view problem, const TextFile& file);

}  // namespace fairgrid
