#pragma once

#include <ostream>

#include "io/results/results_file.hpp"

namespace fairgrid {

enum class ExportFormat { csv, json };

/// Streams /runs, with every number in the shortest form that reads back exactly. A missing value
/// is empty in CSV and null in JSON.
void export_rows(const ResultsFile& file, ExportFormat format, bool with_solutions,
                 std::ostream& out);

}  // namespace fairgrid
