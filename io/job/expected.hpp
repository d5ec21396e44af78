#pragma once

#include "algorithms/core/problem.hpp"
#include "io/text/letters.hpp"

namespace fairgrid {

/// What a value of the tag `expected` says: yes, no or none. Nothing if it is no such word.
inline std::optional<Conclusion> expected_conclusion(std::string_view text) {
  const std::string word = ' ' + lower_case(text) + ' ';
  const auto is_among = [&](std::string_view words) { return words.find(word) != words.npos; };
  if (is_among(" yes sat satisfiable true feasible ")) return Conclusion::yes;
  if (is_among(" no unsat unsatisfiable false infeasible ")) return Conclusion::no;
  return is_among(" - unknown open  ") ? std::optional(Conclusion::none) : std::nullopt;
}

}  // namespace fairgrid
