#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "algorithms/core/errors.hpp"

namespace fairgrid {

inline constexpr std::size_t most_table_cells = 100'000'000;

/// Watches a text grow, so that one with too many cells is refused before all of it is in memory.
class CellCount {
 public:
  void check(const std::string& name, std::string_view text_so_far) {
    if (text_so_far.size() < 2 * most_table_cells) return;
    if (counted_bytes_ == 1) separator_ = separator_in(text_so_far.substr(0, 1 << 16));
    const char* text = text_so_far.data();
    std::size_t cells = cells_;
    for (std::size_t at = counted_bytes_; at < text_so_far.size(); ++at) {
      const bool ends = text[at] == '\n' || text[at] == separator_;
      cells += ends && text[at - 1] != '\n' && text[at - 1] != separator_ ? 1 : 0;
    }
    cells_ = cells;
    counted_bytes_ = text_so_far.size();
    if (cells_ <= most_table_cells) return;
    throw InputError(name + ": a table may have " + std::to_string(most_table_cells) +
                     " cells at most");
  }

 private:
  /// A comma beside another separator is a decimal mark.
  static char separator_in(std::string_view opening) {
    for (const char mark : {'\t', ';', '|'}) {
      if (opening.find(mark) != std::string_view::npos) return mark;
    }
    return ',';
  }

  std::size_t counted_bytes_ = 1;
  std::size_t cells_ = 0;
  char separator_ = ',';
};

}  // namespace fairgrid
