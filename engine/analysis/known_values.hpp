// The rows beside the job's best known values.
#pragma once

#include "engine/analysis/dataset.hpp"
#include "io/render/document.hpp"

namespace fairgrid {

struct KnownValueNews {
  /// A row for each new best value, and for each instance that was open and now is closed.
  ReportTable advances;
  std::int64_t new_best = 0;
  std::int64_t newly_closed = 0;
  /// A row for each run that beats a known bound, or whose bound rules out a known solution. Such
  /// a run makes no advance.
  ReportTable contradictions;
};

KnownValueNews hold_against_known(const Dataset& data);

}  // namespace fairgrid
