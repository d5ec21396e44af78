#include "io/text/scanner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace fairgrid {
namespace {

bool is_blank(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }

template <class Number>
bool parse_word(std::string_view word, Number& number) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), number);
  return error == std::errc{} && end == word.data() + word.size();
}

}  // namespace

bool Scanner::at_line_end() {
  const std::string& text = file_.text;
  while (text[position_] != '\n' && is_blank(text[position_])) ++position_;
  if (text[position_] == comment_) position_ = std::min(text.find('\n', position_), text.size());
  return position_ == text.size() || text[position_] == '\n';
}

bool Scanner::at_end() {
  while (at_line_end()) {
    if (position_ == file_.text.size()) return true;
    ++position_;
  }
  return false;
}

std::string_view Scanner::rest_of_line() {
  const std::string_view rest = std::string_view(file_.text).substr(position_);
  const std::string_view line = rest.substr(0, rest.find('\n'));
  position_ += std::min(line.size() + 1, rest.size());
  return line;
}

std::string_view Scanner::word(std::string_view what) {
  if (at_end()) fail(fmt::format("the file ends where {} should be", what));
  const std::string& text = file_.text;
  const std::size_t start = position_;
  while (position_ < text.size() && !is_blank(text[position_]) && text[position_] != comment_) {
    ++position_;
  }
  return std::string_view(text).substr(start, position_ - start);
}

std::int64_t Scanner::integer(std::string_view what, std::int64_t lowest, std::int64_t highest) {
  const std::string_view text = word(what);
  std::int64_t number = 0;
  if (!parse_word(text, number) || number < lowest || number > highest) {
    fail(fmt::format("{} must be a whole number from {} to {}, not {}", what, lowest, highest,
                     excerpt(text)));
  }
  return number;
}

double Scanner::real(std::string_view what) {
  const std::string_view text = word(what);
  double number = 0;
  if (!parse_word(text, number) || !std::isfinite(number)) {
    fail(fmt::format("{} must be a finite number, not {}", what, excerpt(text)));
  }
  return number;
}

void Scanner::expect_room_for(std::uint64_t words, std::string_view what) const {
  if (words > (file_.text.size() - position_ + 1) / 2) {
    fail(fmt::format("the header promises more {} than the file holds", what));
  }
}

void Scanner::expect_end() {
  if (!at_end()) fail(fmt::format("{} follows the end of the data", excerpt(word(""))));
}

void Scanner::fail(std::string_view cause) const {
  const std::size_t last = file_.text.empty() ? 0 : file_.text.size() - 1;
  file_.fail(file_.line_at(std::min(position_, last)), cause);
}

}  // namespace fairgrid
