// One solved instance, under the user's own names and in their units.
#pragma once

#include "algorithms/core/solve.hpp"

namespace fairgrid {

struct SolvedInstance : SolveResult {
  const Problem& problem;
  const LoadedInstance& loaded;
};

std::string schedule_text(const SolvedInstance& solved);
std::string schedule_json(const SolvedInstance& solved);
std::string schedule_csv(const SolvedInstance& solved);

}  // namespace fairgrid
