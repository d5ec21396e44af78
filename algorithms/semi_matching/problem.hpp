#pragma once

#include "algorithms/core/problem.hpp"

namespace fairgrid::semi_matching {

Problem problem();

Algorithm lfj_lfm();
Algorithm mec3();
Algorithm cancel_all();
Algorithm mfmm();
Algorithm automatic();

}  // namespace fairgrid::semi_matching
