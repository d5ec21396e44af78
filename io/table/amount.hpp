// Numbers as people and spreadsheets write them: "1,234.50", "1.234,5 €", "$ 12", "1.2E+3".
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "io/text/letters.hpp"

namespace fairgrid {

/// digits x 10^exponent, exactly, with no trailing zero in the digits.
struct Decimal {
  std::int64_t digits = 0;
  int exponent = 0;

  [[nodiscard]] double to_double() const;
  /// The number times 10^decimals, if that is whole and at most 2^53.
  [[nodiscard]] std::optional<std::int64_t> scaled(int decimals) const;
  /// To so many decimals, with a half going away from zero.
  [[nodiscard]] Decimal rounded(int decimals) const;
  /// How many digits there are.
  [[nodiscard]] int length() const;
  bool operator==(const Decimal&) const = default;
};

/// Both keep eighteen digits.
Decimal operator+(const Decimal& left, const Decimal& right);
Decimal operator*(const Decimal& left, const Decimal& right);

/// Reads the text with '.' or ',' as its decimal mark; the other may group thousands. Digits past
/// the eighteenth are dropped.
std::optional<Decimal> parse_amount(std::string_view text, char decimal_mark);

/// Whether the text is a number under either mark.
bool is_amount(std::string_view text);

/// Whether both are plain whole numbers, the second one greater by 1. "3." and "3)" count as 3.
bool is_successor(std::string_view first, std::string_view second);

/// Whether the word is a currency's sign or code.
bool is_currency(std::string_view word);

/// Whether it is a code, as "EUR" is.
bool is_currency_code(std::string_view word);
/// The sign or code in an amount; empty if there is none.
std::string_view currency_of(std::string_view amount);
/// Whether two signs or codes can stand for one currency.
bool same_currency(std::string_view first, std::string_view second);

}  // namespace fairgrid
