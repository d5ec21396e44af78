#include "algorithms/core/forms.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/errors.hpp"

namespace fairgrid {

void TextFile::fail(std::size_t line, std::string_view cause) const {
  throw InputError(line == 0 ? fmt::format("{}: {}", name, cause)
                             : fmt::format("{}:{}: {}", name, line, cause));
}

void TextFile::note(std::size_t line, std::string_view assumption) const {
  constexpr std::size_t most_notes = 40;
  if (notes.size() > most_notes) return;
  std::string words =
      line == 0 ? std::string(assumption) : fmt::format("line {}: {}", line, assumption);
  if (std::ranges::count(notes, words) > 0) return;
  notes.push_back(notes.size() < most_notes ? std::move(words) : "further notes are left out");
}

std::vector<std::string> TextFile::named_notes() const {
  std::vector<std::string> named = notes;
  for (std::string& words : named) words.insert(0, name + ": ");
  return named;
}

std::size_t TextFile::line_at(std::size_t offset) const {
  return 1 + std::ranges::count(std::string_view(text).substr(0, offset), '\n');
}

}  // namespace fairgrid
