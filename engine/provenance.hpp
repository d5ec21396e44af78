#pragma once

#include <string>
#include <vector>

#include "io/results/launch.hpp"

namespace fairgrid {

/// "1.0.0 (commit 0123abcd)".
std::string version_text();

/// This rank's host, CPU model and cores, for describe_launch.
std::string describe_rank();

Launch describe_launch(const std::vector<std::string>& ranks);

std::string utc_now();
double seconds_since_utc(const std::string& date);

}  // namespace fairgrid
