#pragma once

#include "algorithms/core/problem.hpp"

namespace fairgrid::fair_sequences {

/// What an exact search learnt about a set of deadlines.
struct Outcome {
  enum class Status { found, refuted, unfinished };

  Status status = Status::unfinished;
  /// When found, a sequence that meets the deadlines.
  Solution sequence;

  static Outcome found(Solution sequence) { return {Status::found, std::move(sequence)}; }
  static Outcome refuted() { return {Status::refuted}; }
  [[nodiscard]] bool finished() const { return status != Status::unfinished; }
};

}  // namespace fairgrid::fair_sequences
