#pragma once

#include "engine/sandbox/command_answer.hpp"

namespace fairgrid {

struct AnswerKeys {
  /// The further keys to keep. If "objective" is one, it counts as a solution does.
  std::vector<std::string> metrics;
  /// Otherwise a solution must be a list of integers.
  bool takes_any_solution = false;
};

/// Reads one JSON object. NaN and infinities count as null. Throws InputError.
CommandAnswer parse_answer(std::string_view object, const AnswerKeys& keys);

}  // namespace fairgrid
