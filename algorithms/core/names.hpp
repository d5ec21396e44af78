#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "algorithms/core/errors.hpp"
#include "algorithms/core/parameter.hpp"

namespace fairgrid {

/// The words or numbers, with the separator between them.
template <class Items>
std::string join(const Items& items, std::string_view separator) {
  std::string text;
  for (bool is_first = true; const auto& item : items) {
    if (!std::exchange(is_first, false)) text += separator;
    using Item = std::remove_cvref_t<decltype(item)>;
    if constexpr (std::is_integral_v<Item>) {
      text += std::to_string(item);
    } else if constexpr (std::is_floating_point_v<Item>) {
      text += to_text(item);
    } else {
      text += item;
    }
  }
  return text;
}

/// "unknown algorithm 'ltp'; did you mean 'lpt'? (valid: ...)".
std::string unknown_name(std::string_view what, std::string_view name,
                         const std::vector<std::string>& valid);

template <class Items>
std::vector<std::string> names_of(const Items& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const auto& item : items) names.emplace_back(item.name);
  return names;
}

/// The item with this `name` member, or an InputError that offers the nearest one.
template <class Items>
auto& find_named(Items& items, std::string_view name, std::string_view what) {
  for (auto& item : items) {
    if (item.name == name) return item;
  }
  throw InputError(unknown_name(what, name, names_of(items)));
}

}  // namespace fairgrid
