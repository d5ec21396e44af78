#include "io/job/file_notes.hpp"

#include <fmt/format.h>

#include "io/text/letters.hpp"
#include "io/text/units.hpp"

namespace fairgrid {

void FileNotes::add(const std::string& source, const std::string& note) {
  // A quotation may hold apostrophes itself, so all from the first to the last is passed over.
  std::string kind = note;
  if (const std::size_t open = kind.find('\''); open != std::string::npos) {
    kind.erase(open, kind.rfind('\'') - open);
  }
  std::erase_if(kind, is_digit);
  add_of_kind(kind, source, source + ": " + note);
}

void FileNotes::add_of_kind(const std::string& kind, const std::string& source, std::string line) {
  const auto [place, is_new] = place_of_.emplace(kind, kinds_.size());
  if (is_new) kinds_.push_back({std::move(line)});
  Kind& counted = kinds_[place->second];
  ++counted.notes;
  if (counted.last_source != source) ++counted.files;
  counted.last_source = source;
}

std::vector<std::string> FileNotes::lines() const {
  std::vector<std::string> lines;
  for (const Kind& kind : kinds_) {
    lines.push_back(kind.first_line);
    if (kind.notes == 1) continue;
    lines.back() += fmt::format(" ({} notes of this kind, on {})", count_text(kind.notes),
                                count_text(kind.files, "file"));
  }
  return lines;
}

}  // namespace fairgrid
