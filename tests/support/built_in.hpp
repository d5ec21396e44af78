#pragma once

#include "algorithms/core/names.hpp"
#include "algorithms/problems.hpp"
#include "io/instances/reading.hpp"

namespace fairgrid::testing {

inline const std::vector<Problem>& all_problems() {
  static const std::vector<Problem> problems = built_in_problems();
  return problems;
}

inline const Problem& built_in(std::string_view name) {
  return find_named(all_problems(), name, "problem");
}

/// As `solve` reads it.
inline LoadedInstance read_as(std::string_view problem, const TextFile& file,
                              const Settings& options = {}) {
  return read_instance(built_in(problem), file, options, all_problems());
}

}  // namespace fairgrid::testing
