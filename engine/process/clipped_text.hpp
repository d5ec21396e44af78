#pragma once

#include <string>
#include <string_view>

#include "algorithms/core/utf8.hpp"
#include "io/text/units.hpp"

namespace fairgrid {

/// The start and the end of a stream of any length.
class ClippedText {
 public:
  static constexpr std::size_t usual_bytes = 32 << 10;
  /// Of a stream that is wanted in full.
  static constexpr std::size_t most_bytes = 128 << 20;

  explicit ClippedText(std::size_t kept_bytes = usual_bytes) : half_(kept_bytes / 2) {}

  /// Whether `text` left something out of it.
  static bool is_clipped(std::string_view text) {
    return text.size() > usual_bytes &&
           text.substr(text.size() / 2 - 64, 128).find(" left out ...]\n") != text.npos;
  }

  void append(std::string_view bytes) {
    total_ += bytes.size();
    const std::size_t room = half_ - start_.size();
    start_ += bytes.substr(0, room);
    bytes.remove_prefix(std::min(room, bytes.size()));
    end_ += bytes.substr(bytes.size() - std::min(bytes.size(), half_));
    if (end_.size() > 2 * half_ + usual_bytes) end_.erase(0, end_.size() - half_);
  }

  [[nodiscard]] std::size_t total() const { return total_; }
  [[nodiscard]] bool is_whole() const { return total_ <= 2 * half_; }

  [[nodiscard]] std::string text() const {
    if (is_whole()) return start_ + end_;
    const std::string_view start = utf8_part(start_, 0, start_.size() - 1);
    const std::string_view end = utf8_part(end_, end_.size() - half_, end_.size());
    const auto left_out = static_cast<std::int64_t>(total_ - start.size() - end.size());
    return std::string(start) + "\n[... " + count_text(left_out, "byte") + " left out ...]\n" +
           std::string(end);
  }

 private:
  std::size_t half_;
  std::string start_;
  std::string end_;
  std::size_t total_ = 0;
};

}  // namespace fairgrid
