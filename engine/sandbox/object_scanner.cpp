#include "engine/sandbox/object_scanner.hpp"

#include <algorithm>
#include <cstring>

namespace fairgrid {
namespace {

/// With the bytes of a byte-order mark.
constexpr std::string_view blank_bytes = " \t\xEF\xBB\xBF";

}  // namespace

void ObjectScanner::feed(std::string_view bytes) {
  if (depth_ == 0 && line_.empty()) {
    // Whole lines before the first brace are logging, and most solvers print nothing else.
    const std::size_t logging = bytes.substr(0, bytes.find('{')).rfind('\n') + 1;
    skipping_line_ = skipping_line_ && logging == 0;
    bytes.remove_prefix(logging);
  }
  // A progress bar ends its lines with a carriage return alone.
  const bool has_returns = bytes.find('\r') != std::string_view::npos;
  const auto ends_line = [](char byte) { return byte == '\n' || byte == '\r'; };
  while (!bytes.empty()) {
    const std::size_t length = has_returns ? std::ranges::find_if(bytes, ends_line) - bytes.begin()
                                           : std::min(bytes.find('\n'), bytes.size());
    extend_line(bytes.substr(0, length));
    if (length == bytes.size()) return;
    end_line();
    bytes.remove_prefix(length + 1);
  }
}

void ObjectScanner::finish() {
  end_line();
  drop_block();
}

void ObjectScanner::extend_line(std::string_view piece) {
  if (line_.empty())
    piece.remove_prefix(std::min(piece.find_first_not_of(blank_bytes), piece.size()));
  if (skipping_line_ || piece.empty()) return;
  skipping_line_ = line_.empty() && depth_ == 0 && piece[0] != '{';
  if (skipping_line_) return;
  line_ += piece;
  if (block_.size() + line_.size() <= largest_) return;
  drop_block();
  if (line_.size() <= largest_) return;
  if (line_[0] == '{') visit_(line_, false);
  line_.clear();
  skipping_line_ = true;
}

void ObjectScanner::end_line() {
  skipping_line_ = false;
  if (line_.empty()) return;
  if (depth_ > 0 && line_[0] == '{') {
    // Within an object, a brace follows one of these. After anything else, the block was logging.
    const char before = block_[block_.find_last_not_of(" \t\n")];
    if (before != '[' && before != ',' && before != ':') drop_block();
  }
  if (depth_ > 0 || line_[0] == '{') {
    const bool is_nested = depth_ > 0;
    const std::size_t closed_after = follow_braces(line_);
    if (closed_after != std::string::npos) {
      line_.resize(closed_after);
      visit_(is_nested ? block_ += line_ : line_, true);
      block_.clear();
    } else {
      // The block may yet turn out to be logging, and this line the answer.
      if (is_nested && line_[0] == '{' && line_.back() == '}') visit_(line_, true);
      block_.append(line_) += '\n';
    }
  }
  line_.clear();
}

std::size_t ObjectScanner::follow_braces(const std::string& line) {
  bool in_string = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    at += std::strcspn(&line[at], "\"\\{}");
    if (line[at] == '"') in_string = !in_string;
    if (in_string) {
      at += line[at] == '\\' ? 1 : 0;
    } else if (line[at] == '{') {
      ++depth_;
    } else if (line[at] == '}' && --depth_ == 0) {
      return at + 1;
    }
  }
  return std::string::npos;
}

void ObjectScanner::drop_block() {
  if (depth_ > 0) visit_(block_, false);
  block_.clear();
  depth_ = 0;
}

}  // namespace fairgrid
