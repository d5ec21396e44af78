#pragma once

#include "engine/launch/backlog.hpp"

namespace fairgrid {

/// Gives the request's tunings the states that its output holds for them, and enters their winners.
/// A winner stands even if the program or the limits have changed, unless stale rows are to run
/// again.
void take_up_tunings(JobRequest& request, Again again);

/// The places of those that are unfinished, and whose runs are among the selected.
std::vector<std::size_t> tunings_to_do(const JobRequest& request);

}  // namespace fairgrid
