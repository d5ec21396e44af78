// The paper: J. P. Champati and B. Liang, "Efficient minimization of sum and differential costs on
//   machines with job placement constraints", IEEE INFOCOM 2017.
#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/semi_matching/instance.hpp"

namespace fairgrid::semi_matching {

Problem problem();

std::vector<std::string> family_names();

/// A graph of one of the paper's families (section V.A), with times from 1 to `max_time`. Zero
/// machines stands for the paper's number: 4,096 for randgen, and otherwise one for each job.
Instance generate(std::string_view family, int jobs, int machines, int max_time, Random& random);

/// Tests feasibility, and optimality too, in O(edges + machines log machines) time.
Evaluation check(const Instance& instance, SolutionView machine_of);

/// The proof that a solution is optimal, as `Problem::certify` wants it.
std::optional<std::string> certify(const Instance& instance, SolutionView machine_of, Stop stop);

Algorithm lfj_lfm();
Algorithm mec3();
Algorithm cancel_all();
Algorithm mfmm();
Algorithm automatic();

}  // namespace fairgrid::semi_matching
