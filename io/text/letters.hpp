#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fairgrid {

constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

constexpr char lower_case_letter(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

/// Changes the letters of ASCII alone.
std::string lower_case(std::string_view text);

/// Without the blanks at both ends, the unbreakable and invisible ones of Unicode included.
std::string_view trimmed(std::string_view text);

/// The trimmed parts between separators, empty ones too.
std::vector<std::string_view> parts_between(std::string_view text, char separator);

/// The number, if the text is its digits and nothing else.
std::optional<std::uint32_t> plain_count(std::string_view text);

}  // namespace fairgrid
