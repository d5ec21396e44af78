#include "io/table/workbook/number_format.hpp"

#include <fmt/format.h>

#include <chrono>
#include <cmath>

#include "io/table/measure.hpp"
#include "io/table/workbook/sheet.hpp"

namespace fairgrid {
namespace {

constexpr double seconds_a_day = 86400;

/// A code's first section that shows the number, parted into the letters that stand for digits and
/// those shown as such.
struct FormatLetters {
  std::string fields;
  std::string literal;
};

FormatLetters letters_of(std::string_view code) {
  FormatLetters letters;
  for (std::size_t at = 0; at < code.size(); ++at) {
    const char letter = code[at];
    if (letter == ';') {
      if (letters.fields.find_first_of("0#?ghmsdy") != std::string::npos) break;
      letters = {};
    } else if (letter == '"' || letter == '[') {
      const std::size_t end = std::min(code.find(letter == '"' ? '"' : ']', at + 1), code.size());
      const std::string_view inside = code.substr(at + 1, end - at - 1);
      if (letter == '"') {
        letters.literal += inside;
      } else if (inside.starts_with('$')) {
        letters.literal += inside.substr(1, inside.find('-') - 1);
      } else if (inside.find_first_not_of("hHmMsS") == std::string_view::npos) {
        letters.fields += 'h';  // Elapsed time, in whatever unit.
      }
      at = end;
    } else if (letter == '\\') {
      letters.literal += code.substr(++at, 1);
    } else if (letter == '_' || letter == '*') {
      ++at;
    } else if (letter == '$' || (letter & 0x80) != 0) {
      letters.literal += letter;
    } else {
      letters.fields += lower_case_letter(letter);
    }
  }
  return letters;
}

std::string date_cell(double days, bool from_1904) {
  using namespace std::chrono;
  constexpr double last_day = 3e6;
  if (days < 0 || days > last_day) return "#DATE!";
  const sys_days origin = from_1904 ? 1904y / January / 1 : 1899y / December / 30;
  const year_month_day date = origin + std::chrono::days(static_cast<int>(days));
  const double time = std::round(seconds_a_day * (days - std::floor(days)));
  return fmt::format("{}-{:02}-{:02}{}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     time > 0 ? ' ' + duration_cell(time) : "");
}

}  // namespace

NumberFormat NumberFormat::of_code(std::string_view code) {
  const auto [fields, literal] = letters_of(code);
  const auto has = [&all = fields](const char* any) { return all.find_first_of(any) != all.npos; };
  if (has("%")) return {Kind::percentage};
  if (has("y")) return {Kind::date};
  if (has("hs"))
    return {has("d") && fields.find('m') < fields.find('h') ? Kind::date : Kind::duration};
  if (has("dm")) return {Kind::date};
  // A comma after the digits shows thousands, so the unit is not the stored number's.
  const bool scaled = trimmed(fields).ends_with(',');
  const std::string_view unit = trimmed(literal);
  return {Kind::number, std::string(is_currency(unit) || (is_unit(unit) && !scaled) ? unit : "")};
}

NumberFormat NumberFormat::built_in(unsigned number) {
  const auto within = [&](unsigned low, unsigned high) { return number >= low && number <= high; };
  // These show the currency of whoever opens the file.
  if (within(5, 8) || number == 42 || number == 44) return {Kind::number, "¤"};
  if (within(9, 10)) return {Kind::percentage};
  if (within(18, 21) || within(32, 33) || within(45, 47)) return {Kind::duration};
  if (within(14, 22) || within(27, 36) || within(50, 58)) return {Kind::date};
  return {};
}

std::string NumberFormat::cell(std::string_view stored, bool from_1904) const {
  if (kind == Kind::number) return number_cell(stored) + (unit.empty() ? "" : ' ' + unit);
  const std::optional<double> number = stored_number(stored);
  if (!number) return std::string(stored);
  if (kind == Kind::percentage) return percentage_cell(*number);
  return kind == Kind::date ? date_cell(*number, from_1904)
                            : duration_cell(*number * seconds_a_day);
}

}  // namespace fairgrid
