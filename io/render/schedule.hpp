// One solved instance, under the user's own names and in their units.
#pragma once

#include "algorithms/core/verdict.hpp"

namespace fairgrid {

struct SolvedInstance {
  const Problem& problem;
  const LoadedInstance& loaded;
  std::string algorithm;
  double seconds = 0;
  bool stopped = false;
  Verdict verdict;
  std::optional<Solution> solution;
};

std::string schedule_text(const SolvedInstance& solved);
std::string schedule_json(const SolvedInstance& solved);
std::string schedule_csv(const SolvedInstance& solved);

}  // namespace fairgrid
