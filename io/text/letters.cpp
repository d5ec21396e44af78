#include "io/text/letters.hpp"

#include <algorithm>
#include <array>
#include <charconv>

namespace fairgrid {
namespace {

constexpr auto blanks = std::to_array<std::string_view>(
    {" ", "\t", "\n", "\u00A0", "\u202F", "\u2009", "\u200B", "\uFEFF"});

bool is_printable(char letter) { return letter > ' ' && letter < 127; }

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) letter = lower_case_letter(letter);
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

std::vector<std::string_view> parts_between(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find(separator, start), text.size());
    parts.push_back(trimmed(text.substr(start, end - start)));
    start = end + 1;
  }
  return parts;
}

std::optional<std::uint32_t> plain_count(std::string_view text) {
  std::uint32_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc{} || end != text.data() + text.size()) return std::nullopt;
  return number;
}

}  // namespace fairgrid
