#pragma once

#include <string>
#include <string_view>

#include "algorithms/core/utf8.hpp"
#include "io/text/units.hpp"

namespace fairgrid {

/// The start and the end of a stream of any length.
class ClippedText {
 public:
  static constexpr std::size_t kept_at_each_end = 16 << 10;

  void append(std::string_view bytes) {
    total_ += bytes.size();
    const std::size_t room = kept_at_each_end - start_.size();
    start_ += bytes.substr(0, room);
    bytes.remove_prefix(std::min(room, bytes.size()));
    end_ += bytes.substr(bytes.size() - std::min(bytes.size(), kept_at_each_end));
    if (end_.size() > 8 * kept_at_each_end) end_.erase(0, end_.size() - kept_at_each_end);
  }

  [[nodiscard]] bool is_whole() const { return total_ <= 2 * kept_at_each_end; }

  [[nodiscard]] std::string text() const {
    if (is_whole()) return start_ + end_;
    const std::string_view start = utf8_part(start_, 0, start_.size() - 1);
    const std::string_view end = utf8_part(end_, end_.size() - kept_at_each_end, end_.size());
    const auto left_out = static_cast<std::int64_t>(total_ - start.size() - end.size());
    return std::string(start) + "\n[... " + count_text(left_out, "byte") + " left out ...]\n" +
           std::string(end);
  }

 private:
  std::string start_;
  std::string end_;
  std::size_t total_ = 0;
};

}  // namespace fairgrid
