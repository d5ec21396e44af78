#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "algorithms/core/random.hpp"
#include "algorithms/semi_matching/instance.hpp"

namespace fairgrid::semi_matching {

std::vector<std::string> family_names();

/// A graph of one of the paper's families (section V.A), with times from 1 to `max_time`. Zero
/// machines stands for the paper's number: 4,096 for randgen, and otherwise one for each job.
Instance generate(std::string_view family, int jobs, int machines, int max_time, Random& random);

}  // namespace fairgrid::semi_matching
