#pragma once

#include <string>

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

}  // namespace fairgrid
