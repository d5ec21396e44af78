#pragma once

#include "algorithms/core/problem.hpp"
#include "algorithms/identical/instance.hpp"

namespace fairgrid::identical {

/// A schedule whose loads lie closer together: its smallest load is no smaller, and its largest no
/// larger. No machine is empty while another has two jobs. The work is counted, so the result
/// repeats unless the stop comes first.
Solution even_out(Sense sense, const Instance& instance, SolutionView machine_of, Stop stop);

}  // namespace fairgrid::identical
