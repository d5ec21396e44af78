#pragma once

#include "algorithms/balance/instance.hpp"

namespace fairgrid::balance {

Problem problem();

std::vector<std::string> family_names();

/// Every instance has a schedule. Under the goal `fewest`, that one uses `machines` machines.
Instance generate(std::string_view family, Goal goal, int jobs, int machines, Random& random);

/// The goal's objective. Throws InvalidAnswer, naming the rule, unless every rule is kept.
Evaluation check(const Instance& instance, SolutionView machine_of);

/// A proof that no schedule is better even without the rules, as `Problem::certify` wants it.
std::optional<std::string> certify(const Instance& instance, SolutionView machine_of, Stop stop);

Algorithm greedy();
Algorithm mip();
Algorithm automatic();

}  // namespace fairgrid::balance
