#pragma once

#include <algorithm>
#include <string_view>

namespace fairgrid {

/// As `substr`, with both ends moved back to the start of a character.
constexpr std::string_view utf8_part(std::string_view text, std::size_t start, std::size_t bytes) {
  const auto whole = [&](std::size_t at) {
    at = std::min(at, text.size());
    while (at > 0 && at < text.size() && (text[at] & 0xC0) == 0x80) --at;
    return at;
  };
  start = whole(start);
  return text.substr(start, whole(start + bytes) - start);
}

}  // namespace fairgrid
