#pragma once

#include "algorithms/core/random.hpp"
#include "io/job/tune/dimension.hpp"
#include "io/job/tune/expression.hpp"

namespace fairgrid {

/// A setting of all tuned parameters.
struct SpacePoint {
  /// For each dimension, from 0 to 1 across its range or its values; NaN while it is inactive.
  std::vector<double> places;
  /// The number, or the index among the values.
  std::vector<double> values;
};

/// The settings that some dimensions, with their conditions, allow.
class Space {
 public:
  /// Both must outlive it. Throws InputError for a faulty expression, or conditions in a circle.
  Space(const std::vector<Dimension>& dimensions, const std::vector<std::string>& forbidden);

  [[nodiscard]] const std::vector<Dimension>& dimensions() const { return dimensions_; }

  /// The setting nearest to these places; nothing if that is forbidden. An active parameter with no
  /// place gets a random one.
  [[nodiscard]] std::optional<SpacePoint> point_near(std::vector<double> places,
                                                     Random& random) const;
  /// A random setting. Throws InputError if all seem to be forbidden.
  [[nodiscard]] SpacePoint draw(Random& random) const;
  /// Values of inactive parameters are passed over. Throws InputError if one is missing or out of
  /// range, or the setting is forbidden.
  [[nodiscard]] SpacePoint point_of(const Settings& values) const;
  /// Those of the active parameters.
  [[nodiscard]] Settings settings_of(const SpacePoint& point) const;

 private:
  struct Rules {
    std::optional<Expression> condition;
    std::optional<Expression> low;
    std::optional<Expression> high;
    std::vector<std::string> texts;
    std::vector<Operand> operands;
  };
  class Scale;

  void order_after_parents(std::size_t dimension, std::vector<std::size_t>& waiting);
  /// Asks `value_in(dimension, scale)` for each active parameter in turn.
  std::optional<SpacePoint> build(auto value_in) const;

  const std::vector<Dimension>& dimensions_;
  std::vector<Rules> rules_;
  std::vector<Expression> forbidden_;
  std::vector<std::size_t> order_;
};

}  // namespace fairgrid
