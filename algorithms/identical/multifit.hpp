// MULTIFIT: bisect on a bin capacity, packing by first fit decreasing.
//
// E. G. Coffman, M. R. Garey and D. S. Johnson, "An application of bin-packing to multiprocessor
//   scheduling", SIAM Journal on Computing 7(1), 1978.
#pragma once

#include "algorithms/identical/sorted_jobs.hpp"

namespace fairgrid::identical {

/// The last packing that fitted, or LPT's schedule if none did or `accepts` refuses it. No capacity
/// above LPT's makespan is probed.
Algorithm multifit_accepting(bool (*accepts)(SolutionView machine_of_rank, int machines));

}  // namespace fairgrid::identical
