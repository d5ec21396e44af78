// How a file writes its amounts, so that results are shown alike. A style is a sample, such as
// "1h 1m", "1 MiB" or "1%", or one of the clocks "m:ss", "h:mm" and "h:mm:ss".
#pragma once

#include <map>
#include <string>

#include "io/table/measure.hpp"

namespace fairgrid {

class StyleSurvey {
 public:
  /// Takes a cell that is a measure. `in_hours` says that "1:30" is an hour and a half.
  void add(std::string_view text, bool in_hours);
  /// Empty if nothing was added.
  [[nodiscard]] std::string style() const;
  /// What had to be assumed, for the user to hear.
  [[nodiscard]] std::vector<std::string> assumptions() const;
  /// Whether some cell counts in a bare K, M or G.
  [[nodiscard]] bool has_bare_prefix() const { return bare_prefix_; }

 private:
  /// The label of each unit, by its size.
  std::map<double, std::string, std::greater<>> labels_;
  std::string_view clock_;
  bool has_minute_clock_ = false;
  bool terms_touch_ = false;
  bool bare_prefix_ = false;
};

/// Seconds, bytes or per cent in a style. Durations are shown to the nanosecond, and data rounded.
std::string styled_amount(double amount, std::string_view style);

/// An amount that was multiplied by 10^decimals, in a style or, with none, in full.
std::string scaled_amount_text(double amount, int decimals, std::string_view style);

/// "seconds" or "bytes", where a style's amounts are converted to those; else empty.
std::string_view base_unit(std::string_view style);

}  // namespace fairgrid
