#include "io/table/table_words.hpp"

#include <algorithm>
#include <cctype>

namespace fairgrid {
namespace {

using Vocabulary = std::vector<std::string_view>;

bool is_letter(char byte) { return (byte & 0x80) != 0 || std::isalnum(byte & 0xFF) != 0; }

struct WordCount {
  int all = 0;
  int known = 0;
};

WordCount count_words(std::string_view text, const Vocabulary& words) {
  const std::string lower = lower_case(text);
  WordCount count;
  auto end = lower.begin();
  for (auto start = end; (start = std::find_if(end, lower.end(), is_letter)) != lower.end();) {
    end = std::find_if_not(start, lower.end(), is_letter);
    const std::string_view word(start, end);
    const std::string_view singular = word.substr(0, word.size() - (word.back() == 's' ? 1 : 0));
    ++count.all;
    count.known += std::ranges::any_of(
        words, [&](std::string_view known) { return known == word || known == singular; });
  }
  return count;
}

}  // namespace

bool has_word(std::string_view text, const Vocabulary& words) {
  return count_words(text, words).known > 0;
}

bool has_only_words(std::string_view text, const Vocabulary& words) {
  const WordCount count = count_words(text, words);
  return count.all > 0 && count.known == count.all;
}

bool heads_names(std::string_view cell) {
  static const Vocabulary words{"name",   "id",      "job",     "task",  "project", "item",
                                "symbol", "label",   "order",   "code",  "no",      "nr",
                                "number", "index",   "part",    "title", "product", "advert",
                                "server", "machine", "jobname", "jobid", "worker",  "batch"};
  return cell == "#" || has_only_words(cell, words);
}

bool heads_amounts(std::string_view cell) {
  static const Vocabulary words{"size",     "budget",     "cost",  "amount",  "price",   "value",
                                "priority", "priorities", "time",  "weight",  "hour",    "minute",
                                "second",   "duration",   "day",   "benefit", "revenue", "workload",
                                "capacity", "capacities", "effort"};
  return has_only_words(cell, words);
}

bool mentions_total(std::string_view cell) {
  static const Vocabulary words{"total",  "subtotal", "sum",         "overall",       "average",
                                "summe",  "gesamt",   "gesamtsumme", "zwischensumme", "insgesamt",
                                "totale", "totaal",   "totalt",      "somme",         "suma",
                                "summa",  "soma",     "razem",       "Итого",         "合計",
                                "合计",   "المجموع"};
  return has_word(cell, words) || (cell.size() <= 4 && has_only_words(cell, {"all"}));
}

bool names_total(std::string_view cell) {
  const bool one_word = count_words(cell, {}).all == 1;
  return mentions_total(cell) &&
         (one_word || has_only_words(cell, {"grand", "sub", "total", "sum"}));
}

bool is_failed_number(std::string_view cell) {
  static const Vocabulary marks{"nan",  "-nan", "inf", "-inf", "+inf", "infinity", "∞", "n/a", "na",
                                "#n/a", "tbd",  "tbc", "null", "none", "unknown",  "?", "-",   "–"};
  const std::string word = lower_case(cell);
  const std::size_t past_sign = std::min(word.find_first_not_of("+-~<>$."), word.size());
  return std::isdigit(word[past_sign] & 0xFF) != 0 || std::ranges::count(marks, word) > 0 ||
         (word.starts_with('#') && (word.ends_with('!') || word.ends_with('?')));
}

bool is_year(std::string_view cell) {
  return cell.size() == 4 && cell > "2000" && cell < "2100" &&
         cell.find_first_not_of("0123456789") == std::string_view::npos;
}

bool has_digit(std::string_view cell) {
  return cell.find_first_of("0123456789") != std::string_view::npos;
}

}  // namespace fairgrid
