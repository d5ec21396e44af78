#pragma once

#include <unordered_map>

#include "algorithms/core/parameter.hpp"
#include "io/table/amount.hpp"
#include "io/text/text_file.hpp"

namespace fairgrid {

/// Amounts by name, in the order in which the names first came.
struct TimingSums {
  struct Entry {
    std::string name;
    Decimal amount;
    std::size_t line;
  };

  /// Says whether the name is new.
  bool add(std::string_view name, const Decimal& amount, std::size_t line = 1) {
    const auto [place, is_new] = places.try_emplace(std::string(name), entries.size());
    if (is_new) entries.push_back({place->first, {}, line});
    entries[place->second].amount = entries[place->second].amount + amount;
    return is_new;
  }

  /// As TableFrame::form.
  std::string_view form;
  std::vector<Entry> entries;
  std::unordered_map<std::string, std::size_t> places;
};

/// Seconds by `file`, `suite`, `class` or `test`; nothing unless the file is JUnit XML.
std::optional<TimingSums> junit_sums(const TextFile& file, std::string_view sum_by);

}  // namespace fairgrid
