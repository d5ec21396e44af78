#pragma once

#include "engine/analysis/tables.hpp"

namespace fairgrid {

/// What holds for the file as a whole: missing runs, and times that may not be comparable.
std::vector<std::string> warnings_for(const ResultsFile& file, const Dataset& data);

/// With `only`, that one table. Otherwise the job's own, or a summary if it has none, and the
/// ranks, after an overview.
Document make_report(const ResultsFile& file, const Dataset& data,
                     const std::optional<TableSpec>& only);

/// All but the charts.
Appendix make_appendix(const ResultsFile& file);

}  // namespace fairgrid
