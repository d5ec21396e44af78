// The paper: S. Kang and S. Park, "A study for scheduling jobs on unrelated parallel processors",
//   Journal of the Military Operations Research Society of Korea 9(1), 1983.
#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/unrelated_machines/instance.hpp"

namespace fairgrid::unrelated_machines {

Problem problem();

/// Kang and Park's class, then the seven of Fanjul-Peyro and Ruiz.
std::vector<std::string> class_names();

Instance generate(int jobs, int machines, std::string_view class_name, Random& random);

/// The largest load. Throws InvalidAnswer unless every job is on a machine that can run it.
Evaluation check(const Instance& instance, SolutionView machine_of);

/// The proof that a solution is optimal, as `Problem::certify` wants it.
std::optional<std::string> certify(const Instance& instance, SolutionView machine_of, Stop stop);

Algorithm subgradient();
Algorithm lagrangian_search();
Algorithm land_doig();
Algorithm mip();
Algorithm automatic();

}  // namespace fairgrid::unrelated_machines
