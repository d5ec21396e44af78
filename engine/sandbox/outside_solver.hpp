#pragma once

#include "engine/sandbox/channel.hpp"

namespace fairgrid {

struct SolverFailure : std::runtime_error {
  SolverFailure(Status kind, const std::string& message)
      : std::runtime_error(message), status(kind) {}
  Status status;
};

/// Runs an entry's command on an instance, and fills in the outcome's times. A timeout goes into
/// the outcome; any other trouble is a SolverFailure.
Answer call_outside_solver(const Job& job, const Entry& entry, const std::string& instance_json,
                           Beacon& beacon, Outcome& outcome);

}  // namespace fairgrid
