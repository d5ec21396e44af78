#pragma once

#include <string>

#include "algorithms/unrelated_machines/instance.hpp"

namespace fairgrid::unrelated_machines {

struct Attempt {
  double makespan = 0;
  bool proven = false;
  double seconds = 0;
};

/// Runs the program of github.com/Fraunhofer-Chalmers-Centre/RCmax with the flags that its authors
/// use for this size. The time is its own figure, which leaves out reading, and it may overrun the
/// limit. Its schedule is checked.
Attempt run_rcmax(const std::string& program, const Instance& instance, double seconds);

}  // namespace fairgrid::unrelated_machines
