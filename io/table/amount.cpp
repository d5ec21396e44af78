#include "io/table/amount.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>
#include <span>

#include "algorithms/core/problem.hpp"

namespace fairgrid {
namespace {

using Words = std::span<const std::string_view>;

constexpr auto group_marks =
    std::to_array<std::string_view>({" ", "\u00A0", "\u202F", "\u2009", "'", "’"});
constexpr auto minus_signs = std::to_array<std::string_view>({"-", "−", "–"});
constexpr auto currencies = std::to_array<std::string_view>(
    {"US$", "R$",  "A$",  "C$",  "$",   "€",   "¤",   "£",   "¥",   "₹",   "₩",
     "₽",   "₺",   "zł",  "Kč",  "kr.", "kr",  "USD", "EUR", "GBP", "CHF", "JPY",
     "CNY", "INR", "BRL", "CAD", "AUD", "SEK", "NOK", "DKK", "PLN", "SAR", "CZK",
     "HUF", "KRW", "RUB", "MXN", "NZD", "HKD", "SGD", "ZAR"});

/// Each sign, with the codes that it may stand for.
constexpr auto signs =
    std::to_array<std::pair<std::string_view, std::string_view>>({{"$", "USD US$"},
                                                                  {"US$", "USD"},
                                                                  {"R$", "BRL"},
                                                                  {"A$", "AUD"},
                                                                  {"C$", "CAD"},
                                                                  {"€", "EUR"},
                                                                  {"£", "GBP"},
                                                                  {"¥", "JPY CNY"},
                                                                  {"₹", "INR"},
                                                                  {"₩", "KRW"},
                                                                  {"₽", "RUB"},
                                                                  {"zł", "PLN"},
                                                                  {"Kč", "CZK"},
                                                                  {"kr", "SEK NOK DKK kr."},
                                                                  {"kr.", "SEK NOK DKK"}});

constexpr std::int64_t eighteen_digits = 1'000'000'000'000'000'000;

Decimal normalised(__int128_t digits, int exponent) {
  if (digits == 0) return {};
  for (; digits >= eighteen_digits || digits <= -eighteen_digits; digits /= 10) ++exponent;
  Decimal number{static_cast<std::int64_t>(digits), exponent};
  for (; number.digits % 10 == 0; number.digits /= 10) ++number.exponent;
  return number;
}

bool drop_prefix(std::string_view& text, Words words) {
  const auto word = std::ranges::find_if(words, [&](auto each) { return text.starts_with(each); });
  if (word != words.end()) text.remove_prefix(word->size());
  return word != words.end();
}

bool drop_suffix(std::string_view& text, Words words) {
  const auto word = std::ranges::find_if(words, [&](auto each) { return text.ends_with(each); });
  if (word != words.end()) text.remove_suffix(word->size());
  return word != words.end();
}

/// Strips the currency and the sign, and says whether that was a minus.
bool strip_dressing(std::string_view& text) {
  if (!text.empty() && is_digit(text.front()) && is_digit(text.back())) return false;
  bool negative = text.size() > 2 && text.starts_with('(') && text.ends_with(')');
  if (negative) text = text.substr(1, text.size() - 2);
  if (text.starts_with('\'') || text.starts_with('+')) text.remove_prefix(1);
  negative = drop_prefix(text, minus_signs) || negative;
  if (!drop_prefix(text, currencies)) drop_suffix(text, currencies);
  text = trimmed(text);
  return negative || drop_prefix(text, minus_signs);
}

/// Moves a run of digits from the text into the number, and returns its length.
int take_digits(std::string_view& text, Decimal& number) {
  int count = 0;
  for (; !text.empty() && is_digit(text.front()); text.remove_prefix(1), ++count) {
    if (number.digits < 100'000'000'000'000'000) {
      number.digits = 10 * number.digits + (text.front() - '0');
    } else {
      ++number.exponent;
    }
  }
  return count;
}

/// Groups of three, or India's twos before the last three, after a first group of one to three.
bool take_groups(std::string_view& text, int leading, char group_mark, Decimal& number) {
  const std::array<std::string_view, 1> own_mark{std::string_view(&group_mark, 1)};
  int last = 3;
  while (!text.empty() && (drop_prefix(text, own_mark) || drop_prefix(text, group_marks))) {
    if (leading > 3 || number.digits == 0) return false;
    last = take_digits(text, number);
    if (last != 2 && last != 3) return false;
  }
  return last == 3;
}

bool take_exponent(std::string_view text, Decimal& number) {
  if (text.empty()) return true;
  if (text.front() != 'e' && text.front() != 'E') return false;
  text.remove_prefix(text.substr(1).starts_with('+') ? 2 : 1);
  std::int16_t exponent = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), exponent);
  number.exponent += exponent;
  return error == std::errc{} && end == text.data() + text.size();
}

}  // namespace

double Decimal::to_double() const {
  if (exponent == 0) return static_cast<double>(digits);
  return std::strtod(fmt::format("{}e{}", digits, exponent).c_str(), nullptr);
}

std::optional<std::int64_t> Decimal::scaled(int decimals) const {
  if (exponent + decimals < 0) return std::nullopt;
  std::int64_t value = digits;
  for (int tens = exponent + decimals; std::abs(value) <= largest_exact_integer; --tens) {
    if (tens == 0) return value;
    value *= 10;
  }
  return std::nullopt;
}

Decimal Decimal::rounded(int decimals) const {
  const int dropped = -exponent - decimals;
  if (dropped <= 0) return *this;
  if (dropped > 18) return {};
  std::int64_t unit = 1;
  for (int tens = 0; tens < dropped; ++tens) unit *= 10;
  return normalised((digits + (digits < 0 ? -unit : unit) / 2) / unit, -decimals);
}

int Decimal::length() const {
  int count = 0;
  for (std::int64_t rest = digits; rest != 0; rest /= 10) ++count;
  return count;
}

Decimal operator+(const Decimal& left, const Decimal& right) {
  if (left.digits == 0 || right.digits == 0) return left.digits == 0 ? right : left;
  if (left.exponent < right.exponent) return right + left;
  // The digits of the coarser one have room for eighteen more.
  const int exponent = std::max(right.exponent, left.exponent - 18);
  __int128_t coarse = left.digits;
  std::int64_t fine = right.digits;
  for (int tens = left.exponent; tens > exponent; --tens) coarse *= 10;
  for (int tens = right.exponent; tens < exponent && fine != 0; ++tens) fine /= 10;
  return normalised(coarse + fine, exponent);
}

Decimal operator*(const Decimal& left, const Decimal& right) {
  return normalised(static_cast<__int128_t>(left.digits) * right.digits,
                    left.exponent + right.exponent);
}

std::optional<Decimal> parse_amount(std::string_view text, char decimal_mark) {
  if (text.size() > 400) return std::nullopt;
  const bool negative = strip_dressing(text);
  Decimal number;
  const int leading = take_digits(text, number);
  if (!take_groups(text, leading, decimal_mark == '.' ? ',' : '.', number)) return std::nullopt;
  int decimals = 0;
  if (text.starts_with(decimal_mark)) {
    text.remove_prefix(1);
    decimals = take_digits(text, number);
  }
  if (leading + decimals == 0 || !take_exponent(text, number)) return std::nullopt;
  if (number.digits == 0) return Decimal{};
  number.exponent -= decimals;
  for (; number.digits % 10 == 0; number.digits /= 10) ++number.exponent;
  if (negative) number.digits = -number.digits;
  return number;
}

bool is_amount(std::string_view text) {
  return text.find_first_of("0123456789") != std::string_view::npos &&
         (parse_amount(text, '.') || parse_amount(text, ','));
}

bool is_successor(std::string_view first, std::string_view second) {
  const auto whole = [](std::string_view text) {
    if (text.ends_with('.') || text.ends_with(')')) text.remove_suffix(1);
    return plain_count(text);
  };
  return whole(first) && whole(second) == *whole(first) + 1;
}

bool is_currency(std::string_view word) { return std::ranges::count(currencies, word) > 0; }

bool is_currency_code(std::string_view word) {
  return is_currency(word) && word.back() >= 'A' && word.back() <= 'Z';
}

std::string_view currency_of(std::string_view amount) {
  if (amount.empty() || (is_digit(amount.front()) && is_digit(amount.back()))) return {};
  const auto* found = std::ranges::find_if(
      currencies, [&](auto each) { return amount.find(each) != std::string_view::npos; });
  return found == currencies.end() ? std::string_view() : *found;
}

bool same_currency(std::string_view first, std::string_view second) {
  return first == second || std::ranges::any_of(signs, [&](const auto& entry) {
           const auto& [sign, codes] = entry;
           return (sign == first || sign == second) &&
                  std::ranges::count(parts_between(codes, ' '), sign == first ? second : first) > 0;
         });
}

}  // namespace fairgrid
