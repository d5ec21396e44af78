#include "io/table/table_words.hpp"

#include <algorithm>
#include <cctype>

namespace fairgrid {
namespace {

using Vocabulary = std::vector<std::string_view>;

bool is_letter(char byte) {
  const char small = lower_case_letter(byte);
  return (byte & 0x80) != 0 || is_digit(byte) || (small >= 'a' && small <= 'z');
}

bool is_among(std::string_view text, const Vocabulary& words) {
  return std::ranges::any_of(words, [&](std::string_view known) {
    return known.size() == text.size() && std::ranges::equal(text, known, {}, lower_case_letter);
  });
}

struct WordCount {
  int all = 0;
  int known = 0;
};

WordCount count_words(std::string_view text, const Vocabulary& words) {
  WordCount count;
  const auto* end = text.begin();
  for (const auto* start = end; (start = std::find_if(end, text.end(), is_letter)) != text.end();) {
    end = std::find_if_not(start, text.end(), is_letter);
    const std::string_view word(start, end);
    const bool plural = lower_case_letter(word.back()) == 's';
    ++count.all;
    count.known += is_among(word, words) || (plural && is_among({start, end - 1}, words)) ? 1 : 0;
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

bool heads_indices(std::string_view cell) {
  static const Vocabulary whole{"index", "idx",  "row",        "rank", "position",
                                "pos",   "year", "track",      "zip",  "postcode",
                                "phone", "jahr", "unnamed: 0", "№"};
  static const Vocabulary last{"id", "no", "no.", "nr", "nr.", "#"};
  return is_among(cell, whole) || is_among(cell.substr(cell.find_last_of(" _") + 1), last);
}

bool heads_labels(std::string_view cell) {
  static const Vocabulary texts{"name", "date",    "timestamp", "address",    "version",
                                "note", "comment", "remark",    "description"};
  // These must stand alone: "Start time" is a label, but "Time to start" is an amount.
  static const Vocabulary alone{"start",    "started", "begin",    "end",      "ended",    "due",
                                "deadline", "slot",    "created",  "updated",  "modified", "room",
                                "seat",     "done",    "complete", "progress", "class",    "shift",
                                "group",    "model",   "type"};
  const WordCount count = count_words(cell, alone);
  const int fillers = count_words(cell, {"time", "at", "percent"}).known;
  const bool hedged = fillers > 0 && has_word(cell, {"class", "shift", "group", "model", "room"});
  return has_word(cell, texts) ||
         (count.known > 0 && count.known + fillers == count.all && !hedged);
}

bool heads_jobs(std::string_view cell) {
  return has_word(cell, {"job", "task"}) &&
         has_only_words(cell, {"job", "task", "id", "name", "no"});
}

bool heads_machines(std::string_view cell) {
  return has_word(cell, {"machine", "server", "worker"}) &&
         has_only_words(cell, {"machine", "server", "worker", "id", "name", "no"});
}

bool heads_money(std::string_view cell) {
  return has_word(cell, {"budget", "cost", "price", "revenue", "profit", "sale", "salary", "fee"});
}

bool heads_hours(std::string_view cell) {
  return has_word(cell, {"hour", "hr", "h", "hh", "stunden"}) && !has_word(cell, {"ss"});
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

bool marks_absence(std::string_view cell) {
  static const Vocabulary marks{"na", "n/a", "n.a.", "#n/a", "<na>", "-", "--", "–", "—"};
  return cell.empty() || (!is_digit(cell.front()) && is_among(cell, marks));
}

std::optional<PairMark> mark_in(std::string_view cell) {
  static const Vocabulary no{"0", "0.0", "no", "n", "false", ".", "☐"};
  static const Vocabulary yes{"1", "1.0", "yes", "y", "true"};
  static const Vocabulary ticks{"✓", "✔", "✔\uFE0F", "✅", "☑"};
  static const Vocabulary crosses{"x", "×", "✗", "✘", "❌", "☒"};
  if (marks_absence(cell) || is_among(cell, no)) return PairMark::no;
  if (is_among(cell, yes)) return PairMark::yes;
  if (is_among(cell, ticks)) return PairMark::tick;
  return is_among(cell, crosses) ? std::optional(PairMark::cross) : std::nullopt;
}

bool could_be_year(std::string_view cell) {
  return cell.size() == 4 && cell >= "1900" && cell < "2040" && plain_count(cell);
}

bool is_year(std::string_view cell) {
  return cell.size() == 4 && cell > "2000" && cell < "2100" &&
         cell.find_first_not_of("0123456789") == std::string_view::npos;
}

bool has_digit(std::string_view cell) {
  return cell.find_first_of("0123456789") != std::string_view::npos;
}

}  // namespace fairgrid
