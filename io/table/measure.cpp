#include "io/table/measure.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>

#include "io/table/table_words.hpp"

namespace fairgrid {
namespace {

using UnitsByLabel = std::unordered_map<std::string, Unit>;

constexpr std::string_view figures = "0123456789";

UnitsByLabel all_units() {
  UnitsByLabel units;
  const auto add = [&](AmountKind kind, Decimal size, std::string_view labels) {
    for (const std::string_view label : parts_between(labels, ' ')) {
      units.emplace(label, Unit{kind, size});
    }
  };
  using enum AmountKind;
  add(percentage, {1, 0}, "% ％");
  add(duration, {1, -9}, "ns");
  add(duration, {1, -6}, "us µs μs");
  add(duration, {1, -3}, "ms msec millisecond milliseconds");
  add(duration, {1, 0}, "s sec secs second seconds");
  add(duration, {6, 1}, "m min mins minute minutes");
  add(duration, {36, 2}, "h hr hrs hour hours");
  add(duration, {864, 2}, "d day days");
  add(duration, {6048, 2}, "w week weeks");
  add(data, {1, 0}, "B b byte bytes");
  int power = 0;
  for (const char prefix : std::string_view("KMGTP")) {
    const std::string small(1, lower_case_letter(prefix));
    const Decimal binary{std::int64_t{1} << (10 * ++power), 0};
    add(data, binary, std::string(1, prefix));
    add(data, binary, small + 'i');
    add(data, binary, small + "ib");
    add(data, {1, 3 * power}, small + 'b');
  }
  return units;
}

/// The case of a lone letter matters: "20m" is minutes, and "20M" is data.
std::optional<Unit> unit_named(std::string_view label, bool among_several) {
  static const UnitsByLabel units = all_units();
  if (label.size() > 2 && label.ends_with('.')) label.remove_suffix(1);
  const auto found =
      units.find(label.size() == 1 && !among_several ? std::string(label) : lower_case(label));
  return found == units.end() ? std::nullopt : std::optional(found->second);
}

bool starts_label(char letter) {
  const char small = lower_case_letter(letter);
  return (small >= 'a' && small <= 'z') || letter == '%';
}

std::size_t label_start(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view rest = text.substr(at);
    if (starts_label(text[at]) || rest.starts_with("µ") || rest.starts_with("μ") ||
        rest.starts_with("％")) {
      return at;
    }
  }
  return text.size();
}

std::optional<Measure> sum_of_terms(std::string_view text, char mark) {
  const std::vector<UnitTerm> terms = terms_of(text);
  if (terms.empty()) return std::nullopt;
  Measure sum{{}, terms.front().unit.kind};
  for (const UnitTerm& term : terms) {
    const std::optional<Decimal> number = parse_amount(term.number, mark);
    // No byte is split, so "1.5B" is billions.
    if (!number || (lower_case_letter(term.label.back()) == 'b' &&
                    term.unit.size == Decimal{1, 0} && number->exponent < 0)) {
      return std::nullopt;
    }
    sum.value = sum.value + *number * term.unit.size;
  }
  if (sum.kind == AmountKind::data) sum.value = sum.value.rounded(0);
  return sum;
}

/// "3:00" or "1:02:03.5".
std::optional<Decimal> clock_seconds(std::string_view text) {
  const std::vector<std::string_view> parts = parts_between(text, ':');
  if (parts.size() > 3 || text.find(' ') != std::string_view::npos) return std::nullopt;
  Decimal seconds;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    const std::string_view part = parts[index];
    const std::size_t mark = index + 1 == parts.size() ? part.find_first_of(".,") : part.npos;
    const std::string_view whole = part.substr(0, mark);
    const auto count = plain_count(whole);
    if (!count || (index > 0 && (whole.size() != 2 || *count > 59))) return std::nullopt;
    if (mark != part.npos && part.find_first_not_of(figures, mark + 1) != part.npos) return {};
    const auto number = parse_amount(part, mark == part.npos ? '.' : part[mark]);
    if (!number) return std::nullopt;
    seconds = seconds * Decimal{6, 1} + *number;
  }
  return seconds;
}

/// Days may come first: Slurm's "1-02:03:04", Python's "1 day, 2:03:04", pandas' "0 days 00:01:30".
std::optional<Measure> clock_duration(std::string_view text) {
  const std::size_t cut = text.find_last_of(" -");
  const std::string_view clock = text.substr(cut + 1);
  std::optional<Decimal> seconds = clock_seconds(clock);
  if (!seconds) return std::nullopt;
  if (cut == std::string_view::npos) return Measure{*seconds, AmountKind::duration};
  std::string_view days = text.substr(0, cut);
  if (text[cut] == ' ') {
    const std::vector<UnitTerm> terms = terms_of(days.substr(0, days.find(',')));
    if (terms.size() != 1 || terms[0].unit.size != Decimal{864, 2}) return std::nullopt;
    days = terms[0].number;
  }
  if (!plain_count(days) || std::ranges::count(clock, ':') != 2) return std::nullopt;
  return Measure{*seconds + Decimal{*plain_count(days), 0} * Decimal{864, 2}, AmountKind::duration};
}

/// ISO 8601's "P1DT2H30M". Before the T, an M would be months.
std::optional<Measure> iso_duration(std::string_view text, char mark) {
  const std::size_t time = text.find('T');
  if (time == text.npos || (time > 1 && text[time - 1] != 'D') || text.find('M') < time) return {};
  const auto sum = sum_of_terms(lower_case(text.substr(1)).erase(time - 1, 1), mark);
  return sum && sum->kind == AmountKind::duration ? sum : std::nullopt;
}

/// Whether a word after a number could be a unit, unlike those of "3rd", "5 May", "9 am" and "12B".
bool could_be_unit(std::string_view word, bool after_plain_number) {
  static const std::vector<std::string_view> others{
      "st",       "nd",        "rd",      "th",       "am",      "pm",   "jan",    "feb",
      "mar",      "apr",       "may",     "jun",      "jul",     "aug",  "sep",    "oct",
      "nov",      "dec",       "march",   "april",    "june",    "july", "august", "january",
      "february", "september", "october", "november", "december"};
  if (word.size() == 1) return starts_label(word[0]) && (!after_plain_number || word[0] > 'f');
  const bool is_word = std::ranges::all_of(word, [](char letter) {
    return starts_label(letter) || (letter & 0x80) != 0 || letter == '.' || letter == '/';
  });
  return is_word && word.size() <= 12 && !has_only_words(word, others);
}

/// 1:75, 3'20" and the like; or a range or a fraction of small numbers, as "3-5" and "1/2" are.
bool is_figures_with_marks(std::string_view text) {
  if (text.find_first_not_of("0123456789:.'\"") == std::string_view::npos) {
    return text.find_first_of(":'\"") != std::string_view::npos;
  }
  const std::size_t mark = text.find_first_of("-/");
  if (mark == std::string_view::npos || text.starts_with('0')) return false;
  const auto low = plain_count(text.substr(0, mark));
  const auto high = plain_count(text.substr(mark + 1));
  return low && high && *low < *high && *high < 100;
}

}  // namespace

std::string_view kind_text(AmountKind kind) {
  constexpr std::array texts{"a bare number", "a duration", "an amount of data", "a percentage"};
  return texts.at(static_cast<std::size_t>(kind));
}

std::vector<UnitTerm> terms_of(std::string_view text) {
  std::vector<UnitTerm> terms;
  while (!text.empty()) {
    const std::size_t start = label_start(text);
    const std::size_t end = std::min(text.find_first_of("0123456789, ", start), text.size());
    const std::string_view number = trimmed(text.substr(0, start));
    if (number.empty() || !is_digit(number.back()) || text.front() != number.front()) return {};
    auto unit = unit_named(text.substr(start, end - start), !terms.empty() || end < text.size());
    // "1h30".
    if (start == end && terms.size() == 1 && terms[0].label == "h" && number.size() == 2) {
      unit = unit_named("m", true);
    }
    if (!unit) return {};
    if (!terms.empty() &&
        (unit->kind != AmountKind::duration || terms.back().unit.kind != unit->kind ||
         unit->size.to_double() >= terms.back().unit.size.to_double() || !is_digit(number[0]))) {
      return {};
    }
    terms.push_back(
        {number, start == end ? "m" : text.substr(number.size(), end - number.size()), *unit});
    text.remove_prefix(std::min(text.find_first_not_of(", ", end), text.size()));
    if (text.starts_with("and ")) text.remove_prefix(4);
  }
  return terms;
}

std::optional<Measure> parse_measure(std::string_view text, char decimal_mark) {
  if (text.size() < 2 || text.size() > 100) return std::nullopt;
  if (text.front() == '-' && text[1] != '-') {
    std::optional<Measure> measure = parse_measure(text.substr(1), decimal_mark);
    if (measure) measure->value.digits = -measure->value.digits;
    return measure;
  }
  // As in a list of tracks.
  if (text.front() == '(' && text.back() == ')' && text.find(':') != std::string_view::npos) {
    return clock_duration(text.substr(1, text.size() - 2));
  }
  if (text.front() == 'P') return iso_duration(text, decimal_mark);
  if (!is_digit(text.front()) && text.front() != decimal_mark) return std::nullopt;
  return text.find(':') == std::string_view::npos ? sum_of_terms(text, decimal_mark)
                                                  : clock_duration(text);
}

std::optional<Measure> parse_quantity(std::string_view text, char decimal_mark) {
  if (const auto number = parse_amount(text, decimal_mark)) return Measure{*number};
  return parse_measure(text, decimal_mark);
}

bool is_measure(std::string_view text) {
  return parse_measure(text, '.') || parse_measure(text, ',');
}

bool is_quantity(std::string_view text) { return is_amount(text) || is_measure(text); }

bool is_unit(std::string_view word) { return unit_named(word, false).has_value(); }

bool looks_like_amount(std::string_view text) {
  if (text.starts_with('#')) return is_failed_number(text);
  const std::size_t first = text.find_first_of(figures);
  if (first == std::string_view::npos || text.size() > 40) return false;
  const std::string prefix = lower_case(trimmed(text.substr(0, first)));
  const bool hedged = prefix.find_first_not_of("~<>=≈≤≥") == std::string::npos ||
                      has_only_words(prefix, {"ca", "approx", "about"});
  if (!hedged && !is_currency(trimmed(text.substr(0, first)))) return false;
  text.remove_prefix(first);
  if (is_quantity(text) || is_figures_with_marks(text)) return true;
  if (std::ranges::count(text, '-') > 1) return false;
  while (!text.empty()) {
    const std::size_t start = std::min(text.find_first_not_of("0123456789.,:-"), text.size());
    const std::size_t end = std::min(text.find_first_of(figures, start), text.size());
    const std::string_view word = trimmed(text.substr(start, end - start));
    const bool plain = prefix.empty() && plain_count(text.substr(0, start));
    if (word.empty() ? end == text.size() : !could_be_unit(word, plain)) return false;
    text.remove_prefix(end);
  }
  return true;
}

}  // namespace fairgrid
