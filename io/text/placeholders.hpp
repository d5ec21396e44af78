#pragma once

#include <algorithm>
#include <cctype>
#include <map>
#include <string>
#include <vector>

#include "algorithms/core/parameter.hpp"

namespace fairgrid {

/// Replaces each "{name}" by that setting, and says whether there was one.
inline bool fill_in(std::string& text, const Settings& settings, bool spares_variables = false) {
  bool found = false;
  for (const auto& [name, value] : settings) {
    const std::string placeholder = '{' + name + '}';
    for (std::size_t at = 0; (at = text.find(placeholder, at)) != std::string::npos;) {
      const bool is_spared = spares_variables && at > 0 && text[at - 1] == '$';
      const std::string filling = is_spared ? placeholder : to_text(value);
      text.replace(at, placeholder.size(), filling);
      at += filling.size();
      found = true;
    }
  }
  return found;
}

inline bool has_placeholder(const std::vector<std::string>& words, const std::string& name) {
  return std::ranges::any_of(words, [&](const std::string& word) {
    return word.find('{' + name + '}') != std::string::npos;
  });
}

inline bool names_variable(const std::vector<std::string>& words, const std::string& name) {
  return std::ranges::any_of(words, [&](const std::string& word) {
    return word.find("${" + name + '}') != std::string::npos;
  });
}

/// "${name}" is left to the shell, which finds the setting in its environment.
inline void fill_in_command(std::vector<std::string>& words,
                            std::map<std::string, std::string>& environment,
                            const Settings& settings) {
  for (auto& [name, value] : environment) fill_in(value, settings);
  for (const auto& [name, value] : settings) {
    if (names_variable(words, name)) environment.try_emplace(name, to_text(value));
  }
  for (std::string& word : words) fill_in(word, settings, true);
}

/// The names in braces, except a shell's own "${name}".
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
