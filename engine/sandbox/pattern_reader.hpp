#pragma once

#include "engine/sandbox/command_answer.hpp"
#include "engine/sandbox/trace.hpp"
#include "io/job/line_matcher.hpp"

namespace fairgrid {

/// Applies an entry's patterns to both streams of one run, as they pass.
class PatternReader {
 public:
  enum class Stream { output, errors };

  PatternReader(const Job& job, const OutputRules& rules, const LineMatcher& matcher);

  void read(Stream stream, std::string_view bytes, double seconds);
  /// The last line of a command that was ended may be cut short, and then does not count.
  void finish(bool was_ended);

  [[nodiscard]] bool has_matched(std::string_view name) const;
  [[nodiscard]] bool has_any_match() const;
  /// Whether one that is no metric has matched.
  [[nodiscard]] bool has_answer() const;
  [[nodiscard]] std::span<const TracePoint> trace() const { return trace_.points(); }

  /// Adds the metrics, with the names of the patterns that did not match as one of them.
  void add_metrics(CommandAnswer& answer) const;
  /// Adds the figures and the verdict. Throws InputError if they make no sense.
  void add_claims(CommandAnswer& answer) const;

 private:
  /// The latest lines in which a pattern matches. Only its last match counts, so finding that can
  /// wait until the run has ended.
  struct Hit {
    std::shared_ptr<const std::string> lines;
    std::int64_t number = 0;
  };
  struct Unfinished {
    std::string line;
    double seconds = 0;
  };

  void scan(std::string lines, double seconds);
  [[nodiscard]] std::optional<LineMatcher::Match> last_match(std::size_t pattern) const;
  [[nodiscard]] std::string last_verdict() const;

  const std::vector<LinePattern>& patterns_;
  const LineMatcher& matcher_;
  std::array<Unfinished, 2> unfinished_;
  std::vector<Hit> hits_;
  std::int64_t scans_ = 0;
  std::size_t figures_ = 0;
  LiveTrace trace_;
};

}  // namespace fairgrid
