#pragma once

#include "algorithms/core/problem.hpp"

namespace fairgrid {

inline constexpr double default_certificate_seconds = 60;

/// The text of a certificate that the solution is optimal. Where there is none, it throws
/// InputError with the reason; or InvalidAnswer, if the solution turns out not to be optimal.
std::string make_certificate(const Problem& problem, const std::any& instance,
                             SolutionView solution, double seconds);

}  // namespace fairgrid
