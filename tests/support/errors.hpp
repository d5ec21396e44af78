#pragma once

#include <string>

#include "algorithms/core/errors.hpp"

namespace fairgrid::testing {

/// The message of the error that the action throws.
template <class Error = InputError, class Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "(nothing was thrown)";
}

}  // namespace fairgrid::testing
