#include "io/text/letters.hpp"

#include <algorithm>
#include <array>

namespace fairgrid {
namespace {

constexpr auto blanks = std::to_array<std::string_view>(
    {" ", "\t", "\n", "\u00A0", "\u202F", "\u2009", "\u200B", "\uFEFF"});

bool is_printable(char letter) { return letter > ' ' && letter < 127; }

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) letter = static_cast<char>(std::tolower(letter & 0xFF));
  return lower;
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && !is_printable(text.front())) {
    const auto* blank =
        std::ranges::find_if(blanks, [&](auto each) { return text.starts_with(each); });
    if (blank == blanks.end()) break;
    text.remove_prefix(blank->size());
  }
  while (!text.empty() && !is_printable(text.back())) {
    const auto* blank =
        std::ranges::find_if(blanks, [&](auto each) { return text.ends_with(each); });
    if (blank == blanks.end()) break;
    text.remove_suffix(blank->size());
  }
  return text;
}

}  // namespace fairgrid
