// The patterns of `parse` at work. RE2 takes linear time, whatever the pattern.
#pragma once

#include <memory>

#include "io/job/job.hpp"

namespace fairgrid {

enum class PatternKind {
  figure,   ///< `objective` or `bound`.
  verdict,  ///< It only has to match.
  metric
};

PatternKind kind_of_pattern(std::string_view name);

class LineMatcher {
 public:
  struct Match {
    /// Where its line starts.
    std::size_t line = 0;
    /// The first group that took part.
    std::string_view captured;
  };

  /// Throws InputError.
  static void validate(const LinePattern& pattern);

  explicit LineMatcher(const std::vector<LinePattern>& patterns);

  /// The patterns that may match in these lines, found in one pass.
  [[nodiscard]] std::vector<int> candidates(std::string_view lines) const;
  /// In order. Of more than `most`, the first ones and the last.
  [[nodiscard]] std::vector<Match> matches(int pattern, std::string_view lines,
                                           std::size_t most) const;

 private:
  struct Compiled;
  std::shared_ptr<Compiled> compiled_;
};

}  // namespace fairgrid
