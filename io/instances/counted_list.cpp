#include "io/instances/counted_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/text/letters.hpp"
#include "io/text/scanner.hpp"

namespace fairgrid {
namespace {

/// From here on, two counts that both fit are no chance.
constexpr std::int64_t convincing_jobs = 10;

struct ListOutline {
  /// The first two words, as numbers; -1 for one that is no count.
  std::array<std::int64_t, 2> counts{-1, -1};
  std::array<std::string_view, 2> words;
  /// Whether a line ends after each of the first three words.
  std::array<bool, 3> ends_line{};
  std::int64_t size = 0;
  std::int64_t lines = 0;
  bool even_lines = true;
};

std::optional<ListOutline> outline_of_list(const TextFile& file) {
  ListOutline outline;
  std::int64_t width = 0;
  std::int64_t first_width = 0;
  for (Scanner scanner(file, '#'); !scanner.at_end(); ++outline.size) {
    const std::string_view word = scanner.word("a size");
    if (!std::ranges::all_of(word, [](char each) { return is_digit(each) || each == '.'; })) {
      return std::nullopt;
    }
    if (outline.size < 2) {
      outline.words.at(outline.size) = word;
      if (const auto count = plain_count(word)) outline.counts.at(outline.size) = *count;
    }
    if (outline.size < 3) outline.ends_line.at(outline.size) = scanner.at_line_end();
    if (outline.size > std::ranges::max(outline.counts) + 2) return std::nullopt;
    ++width;
    if (!scanner.at_line_end()) continue;
    if (first_width == 0) first_width = width;
    outline.even_lines = outline.even_lines && width == first_width;
    width = 0;
    ++outline.lines;
  }
  return outline;
}

[[noreturn]] void ask_counts_or_sizes(const TextFile& file, const ListOutline& outline,
                                      int counts) {
  if (counts == 1) {
    file.fail(1, fmt::format("{} could be a size or count the jobs; say --header yes for a count, "
                             "or --header no for a size",
                             outline.words[0]));
  }
  file.fail(1, fmt::format("{} and {} could be sizes or count the machines and jobs; say --header "
                           "yes for counts, or --header no for sizes",
                           outline.words[0], outline.words[1]));
}

}  // namespace

std::optional<CountedList> counted_list(const TextFile& file, const Settings& options,
                                        std::optional<std::int64_t> machines) {
  const bool told = options.has("header");
  if (told ? options.text("header") == "no"
           : options.has("delimiter") || options.has("column") || options.has("skip_lines")) {
    return std::nullopt;
  }
  const std::optional<ListOutline> outline = outline_of_list(file);
  if (!outline || outline->size < 3) return std::nullopt;
  const auto [first, second] = outline->counts;
  const std::int64_t jobs = outline->size - 2;
  const std::int64_t other = second == jobs ? first : second;
  const bool two = machines != 0 && (second == jobs || first == jobs) && other >= 1 &&
                   (other <= jobs || other == machines || !outline->even_lines || told);
  const bool one = first == jobs + 1 && (outline->ends_line[0] || told);
  if (!two && !one) return std::nullopt;

  // On one line with the sizes, a number that is not the user's machines is hardly their count.
  if (!one && !told && machines && other != machines && outline->lines == 1) {
    file.note(1, "every number is taken for a size; if the first two are counts, say --header yes");
    return std::nullopt;
  }

  const int counts = two && (!one || outline->ends_line[1]) ? 2 : 1;
  const bool set_apart = outline->ends_line.at(counts - 1) && !outline->even_lines;
  const bool agrees = counts == 2 && (!machines || (other == machines && jobs >= convincing_jobs));
  if (!told && !set_apart && !agrees) ask_counts_or_sizes(file, *outline, counts);
  CountedList list{.sizes = {file.name, file.text}, .form = "a list after its count n"};
  if (counts == 2) {
    list.machines = other;
    list.form =
        second == jobs ? "a list after its counts m and n" : "a list after its counts n and m";
  }
  for (const std::string_view word : std::span(outline->words).first(counts)) {
    list.sizes.text.replace(word.data() - file.text.data(), word.size(), word.size(), ' ');
  }
  return list;
}

Table table_of_list(const TextFile& file, const Settings& options,
                    const std::optional<CountedList>& list) {
  if (!list) return {file, options, TableShape::list};
  return {list->sizes,
          {{"delimiter", "space"}, {"column", "all"}, {"header", "no"}, {"last_row", "data"}},
          TableShape::list};
}

}  // namespace fairgrid
