// What the words in a spreadsheet's cells suggest. Letter case never matters.
#pragma once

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

/// Whether the cell holds a word for a total, as "Total north" and "Total station" do.
bool mentions_total(std::string_view cell);
/// Whether it can mean nothing else, as with "Grand total:".
bool names_total(std::string_view cell);

/// Whether the cell stands where a number was meant to, as "NaN", "#REF!", "tbd" and "12O" do.
bool is_failed_number(std::string_view cell);

bool is_year(std::string_view cell);
bool has_digit(std::string_view cell);

}  // namespace fairgrid
