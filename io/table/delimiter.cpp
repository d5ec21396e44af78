#include "io/table/delimiter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "io/table/measure.hpp"

namespace fairgrid {
namespace {

constexpr auto nowhere = std::string_view::npos;

Delimiter named_delimiter(std::string_view name) {
  using enum Delimiter;
  const std::map<std::string_view, Delimiter> named{{"tab", tab},     {"semicolon", semicolon},
                                                    {"pipe", pipe},   {"comma", comma},
                                                    {"space", space}, {"none", none}};
  return named.at(name);
}

std::string_view first_word(std::string_view cell) { return cell.substr(0, cell.find(' ')); }
std::string_view last_word(std::string_view cell) { return cell.substr(cell.rfind(' ') + 1); }

/// Titles stand at the top and a faulty row may stand anywhere, so either most of the later rows
/// or most of all rows will do.
bool splits_most_rows(const Records& sample) {
  const auto most_from = [&](std::size_t first) {
    std::size_t split = 0;
    for (std::size_t row = first; row < sample.size(); ++row) split += sample.width(row) > 1;
    return 2 * split > sample.size() - first;
  };
  return most_from(0) || most_from(sample.size() / 2);
}

/// In padded columns, the longest name or number may stand a single blank from the next.
bool is_aligned(const Records& sample) {
  for (std::size_t row = 0; row < sample.size(); ++row) {
    const bool full = sample.width(row) == sample.width(sample.size() - 1);
    if (!full && row >= sample.size() / 2) return false;
    for (std::size_t column = 0; column < sample.width(row); ++column) {
      const std::string_view cell = sample.cell(row, column);
      if (cell.find(' ') == nowhere || !is_amount(last_word(cell))) continue;
      if (full ? is_amount(first_word(cell)) && !is_amount(cell) : !is_year(last_word(cell))) {
        return false;
      }
    }
  }
  return true;
}

bool has_only_numeric_commas(std::string_view line) {
  for (std::size_t at = line.find(','); at != nowhere; at = line.find(',', at + 1)) {
    if (at == 0 || !has_digit(line.substr(at - 1, 1)) || !has_digit(line.substr(at + 1, 1))) {
      return false;
    }
  }
  return true;
}

/// "1,5G photos" does, and "1,50 min" need not.
bool opens_with_number(std::string_view line) {
  return line.find(' ') != nowhere && is_quantity(first_word(line)) &&
         !is_quantity(line.substr(line.find(',') + 1));
}

bool has_even_rows(const Records& sample) {
  for (std::size_t row = 0; row < sample.size(); ++row) {
    if (sample.width(row) < 2 || sample.width(row) != sample.width(0)) return false;
  }
  return true;
}

class DelimiterSearch {
 public:
  DelimiterSearch(const TextFile& file, const Settings& options)
      : file_(file), options_(options), lines_(sample(Delimiter::none)) {}

  [[nodiscard]] Delimiter first_that_splits(std::initializer_list<Delimiter> candidates) const {
    for (const Delimiter delimiter : candidates) {
      const Records rows = sample(delimiter);
      if (splits_most_rows(rows) && (delimiter != Delimiter::aligned || is_aligned(rows))) {
        return delimiter;
      }
    }
    return Delimiter::none;
  }

  /// In a single column, the comma of "12,5" and the blank of "1 200" look like delimiters.
  [[nodiscard]] bool is_one_column(Delimiter delimiter) const {
    const bool by_commas = delimiter == Delimiter::comma;
    if (!by_commas && delimiter != Delimiter::space) return false;
    const Records split = sample(delimiter);
    if (lines_.size() != split.size()) return false;
    std::size_t first = 0;
    while (first < lines_.size() && !is_quantity(line(first))) ++first;
    if (first == lines_.size() || (first > 0 && is_amount(split.cell(first - 1, 0)))) return false;
    // A data frame's header ",0" is no decimal.
    if (line(first).starts_with(',')) return false;
    std::optional<std::size_t> doubtful;
    std::size_t whole_lines = 0;
    for (std::size_t row = first; row < lines_.size(); ++row) {
      if (!is_quantity(line(row))) return false;
      if (!is_amount(split.cell(row, 0)) || !is_quantity(split.cell(row, 1))) {
        ++whole_lines;
      } else if (!doubtful) {
        doubtful = row;
      }
    }
    if (first > 0 && split.width(first - 1) > 1) {
      return !by_commas && (whole_lines > 0 || !heads_names(split.cell(first - 1, 0)));
    }
    if (first > 0 || !doubtful || options_.has("decimal")) return true;
    if (by_commas ? whole_lines > 0 : lines_.size() == 1) return by_commas;
    ask(*doubtful, by_commas ? "one number or several; say --delimiter none or --delimiter comma"
                             : "one number or several; say --delimiter none or --delimiter space");
  }

  /// "Dam 12,5" may be 12.5 for "Dam", or 5 for "Dam 12".
  [[nodiscard]] bool commas_are_within_numbers() const {
    std::set<std::string_view> names;
    std::optional<std::size_t> doubtful;
    bool shown = options_.has("decimal") && options_.text("decimal") == "comma";
    for (std::size_t row = 0; row < lines_.size(); ++row) {
      const std::string_view text = line(row);
      const bool ends_in_number = text.find(' ') != nowhere && is_quantity(last_word(text));
      if (text.find(',') == nowhere) {
        shown = shown || heads_names(first_word(text)) || (row > 0 && ends_in_number);
        continue;
      }
      const bool blank_comes_late = text.find(' ') > text.rfind(',') && !opens_with_number(text);
      if (!has_only_numeric_commas(text) || blank_comes_late) return false;
      if (!doubtful) doubtful = row;
      shown = shown || text.find("  ") != nowhere || is_quantity(first_word(text));
      const std::string_view name = text.substr(0, text.rfind(' ', text.find(',')));
      if (!has_digit(name) && !names.insert(name).second) return false;
    }
    if (shown || !doubtful) return shown;
    ask(*doubtful, "split in two ways; say --delimiter comma or --delimiter space");
  }

  /// As in "Ann,Mon;Wed", where the commas split every row alike and the other mark does not.
  [[nodiscard]] bool separates_within_cells(Delimiter delimiter) const {
    return (delimiter == Delimiter::semicolon || delimiter == Delimiter::pipe) &&
           has_even_rows(sample(Delimiter::comma)) && !has_even_rows(sample(delimiter));
  }

 private:
  [[nodiscard]] Records sample(Delimiter delimiter) const {
    return Records::sample(file_, delimiter, skipped_lines(options_));
  }

  [[nodiscard]] std::string_view line(std::size_t row) const { return lines_.cell(row, 0); }

  [[noreturn]] void ask(std::size_t row, std::string_view choice) const {
    ask_about(file_, lines_.line(row), fmt::format("{} could be {}", excerpt(line(row)), choice));
  }

  const TextFile& file_;
  const Settings& options_;
  Records lines_;
};

}  // namespace

Delimiter detect_delimiter(const TextFile& file, const Settings& options) {
  using enum Delimiter;
  return DelimiterSearch(file, options)
      .first_that_splits({tab, semicolon, pipe, comma, aligned, space});
}

Delimiter choose_delimiter(const TextFile& file, const Settings& options, TableShape shape) {
  using enum Delimiter;
  if (options.has("delimiter")) return named_delimiter(options.text("delimiter"));
  if (file.text.starts_with("sep=,")) return comma;
  const DelimiterSearch search(file, options);
  const bool plain_numbers = std::ranges::all_of(file.text, [](char letter) {
    return is_digit(letter) || letter == '.' || letter == ' ' || letter == '\n';
  });
  const Delimiter found = plain_numbers ? space : detect_delimiter(file, options);
  if (shape == TableShape::list && search.is_one_column(found)) return none;
  if (shape == TableShape::names && search.separates_within_cells(found)) return comma;
  if (found == comma && shape != TableShape::names && search.commas_are_within_numbers()) {
    return search.first_that_splits({aligned, space});
  }
  return found;
}

}  // namespace fairgrid
