#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "algorithms/core/errors.hpp"

namespace fairgrid {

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
