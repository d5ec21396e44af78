#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace fairgrid {

/// Picks out of a stream of logging what may be JSON objects: a line in braces, or several lines
/// from a brace at the start of one to the brace that matches it. It holds nothing else.
class ObjectScanner {
 public:
  /// `whole` is false for an object that passed the size, or that the stream's end cut off.
  using Visitor = std::function<void(std::string_view object, bool whole)>;

  ObjectScanner(std::size_t largest_object, Visitor visit)
      : largest_(largest_object), visit_(std::move(visit)) {}

  void feed(std::string_view bytes);
  void finish();

 private:
  void extend_line(std::string_view piece);
  void end_line();
  /// Returns how much of the line it takes to close the block, or npos.
  std::size_t follow_braces(const std::string& line);
  void drop_block();

  std::size_t largest_;
  Visitor visit_;
  std::string line_;
  bool skipping_line_ = false;
  /// An object of several lines that is still open, and how deep in it the scan is.
  std::string block_;
  int depth_ = 0;
};

}  // namespace fairgrid
