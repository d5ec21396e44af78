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
/// The figures of the text's bars.
std::vector<double> schedule_loads(const SolvedInstance& solved);
/// One machine's jobs, a line each. It is given by its name, or by its number from 0. Throws
/// InputError if there is no such machine. There must be a solution.
std::string jobs_on_machine(const SolvedInstance& solved, std::string_view machine);

}  // namespace fairgrid
