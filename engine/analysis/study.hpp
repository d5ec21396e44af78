#pragma once

#include "engine/analysis/dataset.hpp"

namespace fairgrid {

/// What a report is about: one results file, or several of one problem.
struct StudiedFiles {
  /// With the rows of any launch that is running. Throws InputError.
  static StudiedFiles read(const std::vector<std::string>& paths, std::optional<double> moment);

  std::vector<ResultsFile> files;
  Dataset data;
  /// The gravest first.
  std::vector<std::string> warnings;
  /// How many of them tell of answers that are wrong.
  std::size_t alarms = 0;
};

}  // namespace fairgrid
