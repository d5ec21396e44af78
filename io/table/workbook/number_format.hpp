// An .xlsx cell holds a bare number; only its format says that it is a time, a date or money.
#pragma once

#include <string>
#include <string_view>

namespace fairgrid {

struct NumberFormat {
  enum class Kind { number, percentage, duration, date };

  Kind kind = Kind::number;
  /// A currency or a unit that is shown beside the number.
  std::string unit;

  /// From a code such as "[h]:mm" or "#,##0.00 [$€-407]".
  static NumberFormat of_code(std::string_view code);
  /// One of those that ECMA-376, part 1, 18.8.30, knows by number.
  static NumberFormat built_in(unsigned number);

  /// The stored number as a table's cell. Dates count from 1900, or from 1904.
  [[nodiscard]] std::string cell(std::string_view stored, bool from_1904) const;
};

}  // namespace fairgrid
