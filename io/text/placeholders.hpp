#pragma once

#include <cctype>
#include <string>
#include <vector>

#include "algorithms/core/parameter.hpp"

namespace fairgrid {

/// Replaces each "{name}" by that setting, and says whether there was one.
inline bool fill_in(std::string& text, const Settings& settings) {
  bool found = false;
  for (const auto& [name, value] : settings) {
    const std::string placeholder = '{' + name + '}';
    const std::string filling = to_text(value);
    for (auto at = text.find(placeholder); at != std::string::npos;
         at = text.find(placeholder, at + filling.size())) {
      text.replace(at, placeholder.size(), filling);
      found = true;
    }
  }
  return found;
}

/// The names in braces, but for a shell's own "${name}".
inline std::vector<std::string> placeholders_in(std::string_view text) {
  const auto in_name = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_' || letter == '-';
  };
  std::vector<std::string> names;
  for (auto open = text.find('{'); open != text.npos; open = text.find('{', open + 1)) {
    std::size_t end = open + 1;
    while (end < text.size() && in_name(text[end])) ++end;
    if (text.substr(end).starts_with('}') &&
        std::isalpha(static_cast<unsigned char>(text[open + 1])) != 0 &&
        !text.substr(0, open).ends_with('$')) {
      names.emplace_back(text.substr(open + 1, end - open - 1));
    }
  }
  return names;
}

}  // namespace fairgrid
