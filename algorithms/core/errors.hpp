#pragma once

#include <stdexcept>

namespace fairgrid {

/// The user's instance, file or option is at fault. The message names the cause.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A problem's check refused an algorithm's answer.
struct InvalidAnswer : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace fairgrid
