// M. Held, P. Wolfe and H. P. Crowder, "Validation of subgradient optimization", Mathematical
//   Programming 6, 1974.
#pragma once

#include <span>
#include <vector>

namespace fairgrid::unrelated_machines {

/// Moves the point to the nearest one whose coordinates are not negative and add up to 1, by the
/// method of Held, Wolfe and Crowder. `sorted` is scratch space.
void project_onto_simplex(std::span<double> point, std::vector<double>& sorted);

}  // namespace fairgrid::unrelated_machines
