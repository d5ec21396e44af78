#pragma once

#include "algorithms/core/parameter.hpp"

namespace fairgrid {

/// A parameter to tune.
struct Dimension {
  enum class Kind { integer, real, ordered, categorical };

  std::string name;
  /// What stands before its value in `{switches}`.
  std::string prefix;
  Kind kind = Kind::categorical;
  bool is_logarithmic = false;
  /// Expressions, since a range may depend on other parameters.
  std::string low;
  std::string high;
  int decimals = 4;
  std::vector<Value> values;
  /// It is active only while this holds; always, if it is empty.
  std::string condition;

  [[nodiscard]] bool is_numeric() const { return kind == Kind::integer || kind == Kind::real; }
};

}  // namespace fairgrid
