// What the words in a spreadsheet's cells suggest. Letter case never matters.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/letters.hpp"

namespace fairgrid {

/// Whether the text holds one of the lower-case words, or its plural.
bool has_word(std::string_view text, const std::vector<std::string_view>& words);
/// Whether it holds such words and no other.
bool has_only_words(std::string_view text, const std::vector<std::string_view>& words);

/// Whether the cell is a common heading of names: "Project" and "job id" are, "Project A" is not.
bool heads_names(std::string_view cell);
/// Whether the cell is a common heading of amounts, as "Budget" is.
bool heads_amounts(std::string_view cell);

/// Whether it heads numbers that are no amounts, as "Year", "Rank" and "Member #" do.
bool heads_indices(std::string_view cell);
/// Whether it heads what may only look like amounts, as "Start", "Room" and "% done" do.
bool heads_labels(std::string_view cell);
bool heads_jobs(std::string_view cell);
bool heads_machines(std::string_view cell);
bool heads_money(std::string_view cell);
/// Whether "1:30" below it is an hour and a half.
bool heads_hours(std::string_view cell);

/// Whether the cell holds a word for a total, as "Total north" and "Total station" do.
bool mentions_total(std::string_view cell);
/// Whether it can mean nothing else, as with "Grand total:".
bool names_total(std::string_view cell);

/// Whether the cell stands where a number was meant to, as "NaN", "#REF!", "tbd" and "12O" do.
bool is_failed_number(std::string_view cell);

/// Whether the cell is empty, or says that there is nothing, as "NA", "n/a" and "-" do.
bool marks_absence(std::string_view cell);

/// A cell of a matrix that says which pairs are allowed. A cross means yes, unless it stands
/// beside ticks.
enum class PairMark { no, yes, tick, cross };
std::optional<PairMark> mark_in(std::string_view cell);

/// Stands for a workbook's formula that has no stored value.
inline constexpr std::string_view uncalculated_formula = "#UNCALCULATED!";

/// A year of this century, as in a title.
bool is_year(std::string_view cell);
/// One that data could be dated with.
bool could_be_year(std::string_view cell);
bool has_digit(std::string_view cell);

}  // namespace fairgrid
