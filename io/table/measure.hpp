// Amounts with units: durations, amounts of data and percentages.
#pragma once

#include <vector>

#include "io/table/amount.hpp"

namespace fairgrid {

enum class AmountKind { plain, duration, data, percentage };

/// "a duration", for a message.
std::string_view kind_text(AmountKind kind);

/// In seconds, whole bytes or per cent.
struct Measure {
  Decimal value;
  AmountKind kind = AmountKind::plain;
  bool operator==(const Measure&) const = default;
};

/// Reads "1:30" (90 seconds), "0:45:00", "1-12:00:00", "18m47s", "1h 30m", "50 min", "PT1H30M",
/// "1.5G", "512 MiB", "12 GB" and "50%". K, M and G alone count in 1024s, as du's do.
std::optional<Measure> parse_measure(std::string_view text, char decimal_mark);

/// A measure, or a plain number.
std::optional<Measure> parse_quantity(std::string_view text, char decimal_mark);

/// Both try either decimal mark.
bool is_measure(std::string_view text);
bool is_quantity(std::string_view text);
bool is_unit(std::string_view word);

/// Whether the text has the look of an amount, though it may be none that we can read: "12 kg",
/// "~5", "1 Std 30 Min", "$1.5M" or "#REF!".
bool looks_like_amount(std::string_view text);

struct Unit {
  AmountKind kind;
  Decimal size;
};

/// A number and its unit, as in "30 min". The parts are views of the text.
struct UnitTerm {
  std::string_view number;
  /// With the blank before it, if there is one.
  std::string_view label;
  Unit unit;
};

/// None unless the text is terms and nothing else.
std::vector<UnitTerm> terms_of(std::string_view text);

}  // namespace fairgrid
