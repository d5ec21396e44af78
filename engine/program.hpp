// The whole command line, for a program that adds algorithms or problems of its own.
#pragma once

#include <string_view>
#include <vector>

#include "algorithms/problems.hpp"

namespace fairgrid {

/// Throws InputError if there is no such problem, or it has an algorithm of that name already.
void add_algorithm(std::vector<Problem>& problems, std::string_view problem, Algorithm algorithm);

/// Call it from main, and return its result. Each rank starts the program once more as its
/// sandbox, so main should do nothing else than list the problems. Of two with one name, the
/// later counts.
int run_program(int argc, char** argv, const std::vector<Problem>& listed);

}  // namespace fairgrid
