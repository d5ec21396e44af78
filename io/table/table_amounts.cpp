// A table's cells as numbers: their decimal mark, their units, and their scaling to whole numbers.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/table/amount_style.hpp"
#include "io/table/table.hpp"

namespace fairgrid {
namespace {

constexpr int most_decimals = 15;
constexpr Decimal empty_cell{ScaledAmounts::empty, 0};

/// No person types so many digits: they are what a program printed of a float.
bool is_long_float(const Decimal& number) { return number.exponent < 0 && number.length() >= 14; }

/// Enough for nine digits of the largest number, and for up to three more that were typed.
int decimals_to_keep(const std::vector<Decimal>& numbers) {
  int whole_digits = -most_decimals;
  int typed = 0;
  for (const Decimal& number : numbers) {
    if (number.digits > 0) whole_digits = std::max(whole_digits, number.length() + number.exponent);
    if (!is_long_float(number)) typed = std::max(typed, -number.exponent);
  }
  return std::clamp(std::clamp(typed, 9 - whole_digits, 12 - whole_digits), 0, most_decimals);
}

/// Returns the index of the first number that cannot be held exactly.
std::optional<std::size_t> scale(const std::vector<Decimal>& numbers, ScaledAmounts& scaled) {
  scaled.decimals = 0;
  for (std::size_t index = 0; index < numbers.size(); ++index) {
    if (-numbers[index].exponent > most_decimals) return index;
    scaled.decimals = std::max(scaled.decimals, -numbers[index].exponent);
  }
  scaled.values.resize(numbers.size());
  for (std::size_t index = 0; index < numbers.size(); ++index) {
    const Decimal& number = numbers[index];
    const auto whole = number == empty_cell ? ScaledAmounts::empty : number.scaled(scaled.decimals);
    if (!whole) return index;
    scaled.values[index] = *whole;
  }
  return std::nullopt;
}

/// The "min" of "Lathe (min)".
std::string_view unit_in_heading(std::string_view heading) {
  const std::size_t open = heading.find_last_of("([");
  if (open == heading.npos || !(heading.ends_with(')') || heading.ends_with(']'))) return {};
  const std::string_view word = trimmed(heading.substr(open + 1, heading.size() - open - 2));
  const bool initial = word == "b" || (word.size() == 1 && word[0] >= 'A' && word[0] <= 'Z');
  return is_currency(word) || (is_unit(word) && !initial) ? word : "";
}

}  // namespace

Scaling make_whole(std::vector<Decimal>& numbers, ScaledAmounts& scaled,
                   const std::function<bool(const ScaledAmounts&)>& fits) {
  const std::optional<std::size_t> fault = scale(numbers, scaled);
  if (!fault && (!fits || fits(scaled))) return {};
  const std::size_t first = std::ranges::find_if(numbers, is_long_float) - numbers.begin();
  if (first == numbers.size()) return {fault};
  const int decimals = decimals_to_keep(numbers);
  for (Decimal& number : numbers) number = number.rounded(decimals);
  return {scale(numbers, scaled), first, decimals};
}

bool has_exact_sum(const ScaledAmounts& amounts) {
  return std::accumulate(amounts.values.begin(), amounts.values.end(), __int128_t{0}) <
         std::int64_t{1} << 53;
}

/// For a cell that reads both ways. A lone point is a decimal point, except in money and in the
/// files of those who write decimal commas.
void Table::ask_about_mark(std::size_t row, std::size_t column, const Measure& read) const {
  const std::string_view text = cell(row, column);
  const bool has_unit = read.kind != AmountKind::plain;
  if (has_unit && parse_measure(text, ',') == read) return;
  const bool plain = has_unit ? text.find(',') == std::string_view::npos
                              : text.find_first_not_of("+-0123456789.") == std::string_view::npos;
  if (!plain || frame().delimiter == Delimiter::semicolon) {
    ask(row, column,
        fmt::format("{} is ambiguous: it could have decimals or thousands; say --decimal point or "
                    "--decimal comma",
                    excerpt(text)));
  }
  if (frame().delimiter != Delimiter::comma) {
    file().note(0, "a point before three digits is taken for a decimal point; see --decimal");
  }
}

void Table::refuse_cell(std::size_t row, std::size_t column, std::string_view what) const {
  const std::string_view text = cell(row, column);
  const bool at_top = row == 0 && !has_header() && frame().form.empty();
  if (frame().keys_name_rows && !text.empty() && !is_quantity(text)) {
    fail(row, column,
         fmt::format("{} must be a number, not {}, under the key {}", what, excerpt(text),
                     excerpt(cell(row, 0))));
  }
  if (text.empty()) {
    fail(row, column,
         fmt::format(
             "{} is missing{}", what,
             at_top ? fmt::format("; if this is a title, say --skip-lines {}", line(0)) : ""));
  }
  if (text == uncalculated_formula) {
    fail(row, column,
         "the formula has no stored value; open the workbook in a spreadsheet program, have it "
         "calculated, and save it");
  }
  fail(row, column,
       is_quantity(text) ? fmt::format("{} does not have the decimal mark '{}' of the other cells",
                                       excerpt(text), decimal_mark(column))
                         : fmt::format("{} must be a number, not {}{}", what, excerpt(text),
                                       at_top ? "; if this is the header, say --header yes" : ""));
}

/// A column beside the amounts that gives their currency or unit, if that differs from row to row.
std::optional<std::size_t> Table::column_of_units(std::size_t amounts) const {
  for (std::size_t column = 0; column < columns(); ++column) {
    const std::string_view first = cell(0, column);
    const bool headed = has_word(heading(column), {"unit", "currency"});
    if (column == amounts || (!headed && column != amounts + 1 && column + 1 != amounts)) continue;
    bool units = headed || column != name_column;
    bool differs = false;
    bool only_initials = !headed;
    for (std::size_t row = 0; units && row < rows(); ++row) {
      const std::string_view word = cell(row, column);
      units = is_unit(word) || is_currency(word) || has_word(heading(column), {"currency"});
      differs = differs || word != first;
      only_initials = only_initials && word.size() == 1 && word != "$";
    }
    if (units && differs && !only_initials) return column;
  }
  return std::nullopt;
}

/// Reads cells one by one, and holds them all to one kind of amount and one currency.
class Table::AmountReader {
 public:
  AmountReader(const Table& table, const std::vector<std::size_t>& columns, std::string_view what)
      : table_(table), what_(what) {
    if (columns.size() == 1) units_ = table.column_of_units(columns[0]);
    std::string_view first;
    for (const std::size_t column : columns) {
      const std::string_view unit = unit_in_heading(table.heading(column));
      if (first.empty()) first = unit;
      if (unit.empty() || unit == first) continue;
      if (const auto one = parse_measure("1" + std::string(first), '.');
          one ? one != parse_measure("1" + std::string(unit), '.') : !same_currency(first, unit)) {
        table.file().fail(table.top_line(),
                          fmt::format("the headings mix {} and {}; bring the columns to one unit",
                                      excerpt(first), excerpt(unit)));
      }
    }
  }

  Decimal read(std::size_t row, std::size_t column) {
    const std::string_view text = text_at({row, column});
    std::optional<Measure> amount = parse_quantity(text, table_.decimal_mark(column));
    if (!amount && units_ && is_amount(table_.cell(row, column))) {
      table_.fail(row, *units_, "the units or currencies differ from row to row; convert them");
    }
    if (!amount) table_.refuse_cell(row, column, what_);
    if (table_.decimal_marks[column] == 0 && text.find_first_of(".,") != std::string_view::npos) {
      table_.ask_about_mark(row, column, *amount);
    }
    if (amount->value.digits < 0) {
      table_.fail(row, column,
                  fmt::format("{} cannot be negative, as {} is", what_, excerpt(text)));
    }
    if (amount->kind != AmountKind::plain) {
      add_measure(*amount, text, {row, column});
    } else if (amount->value.digits != 0) {
      add_plain(amount->value, text, {row, column});
    }
    return amount->value;
  }

  /// Settles what needs all the cells.
  AmountUnits finish() {
    if (measure_ && plain_) {
      // du and ls write what is under a kilobyte with no unit.
      if (!survey_.has_bare_prefix() || !plain_could_be_bytes_) refuse_mix(*plain_, *measure_);
      table_.file().note(table_.line(plain_->row), "a number with no unit is taken for bytes");
    }
    if (survey_.has_bare_prefix() && heads_money(table_.heading(measure_->column))) {
      table_.fail(measure_->row, measure_->column,
                  "K, M and G are read as amounts of data, in 1024s; write money in full");
    }
    for (const std::string& assumption : survey_.assumptions()) table_.file().note(0, assumption);
    return {kind_, survey_.style()};
  }

 private:
  struct Place {
    std::size_t row;
    std::size_t column;
  };

  std::string_view text_at(Place place) {
    const std::string_view text = table_.cell(place.row, place.column);
    if (!units_) return text;
    return joined_ = fmt::format("{} {}", text, table_.cell(place.row, *units_));
  }

  void add_measure(Measure& amount, std::string_view text, Place place) {
    if (measure_ && amount.kind != kind_) refuse_mix(place, *measure_);
    if (!measure_) measure_ = place;
    kind_ = amount.kind;
    const bool in_hours =
        std::ranges::count(text, ':') == 1 && heads_hours(table_.heading(place.column));
    if (in_hours) amount.value = amount.value * Decimal{6, 1};
    survey_.add(text, in_hours);
  }

  void add_plain(const Decimal& number, std::string_view text, Place place) {
    if (!plain_) plain_ = place;
    plain_could_be_bytes_ = plain_could_be_bytes_ && number.scaled(0).value_or(1024) < 1024;
    const std::string_view currency = currency_of(text);
    if (currency.empty()) return;
    if (!same_currency(currency, currency_.empty() ? currency : currency_)) {
      table_.fail(place.row, place.column,
                  fmt::format("{} is in another currency than the {} of line {}; convert the "
                              "amounts to one",
                              excerpt(text), currency_, currency_line_));
    }
    // A code says more than a sign, which several currencies may share.
    if (currency_.empty() || (currency != currency_ && is_currency_code(currency))) {
      currency_ = currency;
      currency_line_ = table_.line(place.row);
    }
  }

  [[noreturn]] void refuse_mix(Place odd, Place other) {
    const auto described = [&](Place place) {
      const std::string_view text = text_at(place);
      const auto amount = parse_quantity(text, table_.decimal_mark(place.column));
      return fmt::format("{} is {}", excerpt(text), kind_text(amount->kind));
    };
    table_.fail(odd.row, odd.column,
                fmt::format("{}, but on line {} {}; give every amount a unit of one kind",
                            described(odd), table_.line(other.row), described(other)));
  }

  const Table& table_;
  std::string_view what_;
  std::optional<std::size_t> units_;
  std::string joined_;
  StyleSurvey survey_;
  AmountKind kind_ = AmountKind::plain;
  /// The first cell with a unit, and the first with none that is not 0.
  std::optional<Place> measure_;
  std::optional<Place> plain_;
  bool plain_could_be_bytes_ = true;
  std::string_view currency_;
  std::size_t currency_line_ = 0;
};

RealAmounts Table::reals(const std::vector<std::size_t>& columns, std::string_view what) const {
  AmountReader reader(*this, columns, what);
  RealAmounts reals;
  for (const std::size_t column : columns) {
    std::vector<double>& values = reals.columns.emplace_back();
    for (std::size_t row = 0; row < rows(); ++row) {
      values.push_back(reader.read(row, column).to_double());
      if (!std::isfinite(values.back())) {
        fail(row, column, excerpt(cell(row, column)) + " is too large");
      }
    }
  }
  reals.units = reader.finish();
  return reals;
}

ScaledAmounts Table::amounts(const std::vector<std::size_t>& columns, std::string_view what,
                             EmptyCells empty,
                             const std::function<bool(const ScaledAmounts&)>& fits) const {
  AmountReader reader(*this, columns, what);
  std::vector<Decimal> numbers;
  numbers.reserve(rows() * columns.size());
  for (std::size_t row = 0; row < rows(); ++row) {
    for (const std::size_t column : columns) {
      const bool absent = empty == EmptyCells::allowed && marks_absence(cell(row, column));
      numbers.push_back(absent ? empty_cell : reader.read(row, column));
    }
  }
  ScaledAmounts scaled{.units = reader.finish()};
  const auto [fault, first_rounded, decimals_kept] = make_whole(numbers, scaled, fits);
  const auto shown = [&](std::size_t index) {
    return excerpt(cell(index / columns.size(), columns[index % columns.size()]));
  };
  if (first_rounded) {
    file().note(line(*first_rounded / columns.size()),
                fmt::format("amounts such as {} are rounded to {} decimals", shown(*first_rounded),
                            decimals_kept));
  }
  if (!fault) return scaled;
  fail(*fault / columns.size(), columns[*fault % columns.size()],
       -numbers[*fault].exponent > most_decimals
           ? shown(*fault) + " has too many decimals; round it"
           : fmt::format("{} is too large to hold exactly with the table's {} decimals (the limit "
                         "is 2^53 units)",
                         shown(*fault), scaled.decimals));
}

}  // namespace fairgrid
