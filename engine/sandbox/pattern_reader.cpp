#include "engine/sandbox/pattern_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "io/text/json.hpp"
#include "io/text/letters.hpp"

namespace fairgrid {
namespace {

/// A longer line is read in pieces, which overlap so that no match falls between two.
constexpr std::size_t longest_line = 16 << 20;
constexpr std::size_t line_overlap = 4 << 10;
/// Past this the trace is thinned hard, so of figures that arrive at once the first and last do.
constexpr std::size_t flood_of_figures = 10 * LiveTrace::most_points;

/// A stored text must be UTF-8, whatever the log is.
std::string as_utf8(std::string_view bytes) {
  const TextFile quoted{"", json_string(bytes.substr(0, longest_message))};
  return JsonDocument(quoted).root().text("");
}

std::optional<double> figure_in(const LinePattern& pattern, std::string_view captured) {
  const std::string word = lower_case(trimmed(captured));
  const std::optional<double> number = number_in(word);
  if (number) return std::isfinite(*number) ? number : std::nullopt;
  if (word.empty() || word == "-" || word == "--" || word == "none" || word == "n/a")
    return std::nullopt;
  throw InputError(fmt::format("the pattern '{}' found {}, which is no number", pattern.name,
                               excerpt(as_utf8(captured))));
}

}  // namespace

PatternReader::PatternReader(const Job& job, const OutputRules& rules, const LineMatcher& matcher)
    : patterns_(rules.patterns), matcher_(matcher), hits_(patterns_.size()) {
  trace_.start(job, missing);
}

void PatternReader::read(Stream stream, std::string_view bytes, double seconds) {
  if (patterns_.empty()) return;
  auto& [line, arrival] = unfinished_[static_cast<int>(stream)];
  arrival = seconds;
  std::size_t whole = bytes.rfind('\n') + 1;
  whole += bytes.substr(whole).rfind('\r') + 1;
  if (whole > 0) scan(std::move(line.append(bytes.substr(0, whole))), seconds);
  if (whole > 0) line.clear();
  line += bytes.substr(whole);
  if (line.size() < longest_line) return;
  // The zeros keep ^ and $ from matching where it is cut.
  std::string rest = '\0' + line.substr(line.size() - line_overlap);
  scan(std::exchange(line, std::move(rest)) + '\0', seconds);
}

void PatternReader::finish(bool was_ended) {
  for (auto& [line, seconds] : unfinished_) {
    if (!line.empty() && !was_ended) scan(std::exchange(line, {}), seconds);
  }
}

void PatternReader::scan(std::string lines, double seconds) {
  // Windows and progress bars end their lines so.
  for (auto at = lines.find('\r'); at != lines.npos; at = lines.find('\r', at)) lines[at] = '\n';
  const std::vector<int> matching = matcher_.candidates(lines);
  if (matching.empty()) return;
  const Hit hit{std::make_shared<const std::string>(std::move(lines)), ++scans_};
  std::multimap<std::size_t, TracePoint> points;
  for (const int pattern : matching) {
    hits_[pattern] = hit;
    const std::string& name = patterns_[pattern].name;
    if (kind_of_pattern(name) != PatternKind::figure) continue;
    const std::size_t most = figures_ < flood_of_figures ? LiveTrace::most_points : 2;
    for (const auto& [line, captured] : matcher_.matches(pattern, *hit.lines, most)) {
      ++figures_;
      TracePoint& point = points.emplace(line, TracePoint{seconds})->second;
      (name == "bound" ? point.bound : point.objective) = number_in(captured).value_or(missing);
    }
  }
  for (const auto& [line, point] : points) trace_.add(point);
}

std::optional<LineMatcher::Match> PatternReader::last_match(std::size_t pattern) const {
  if (!hits_[pattern].lines) return std::nullopt;
  const auto found = matcher_.matches(static_cast<int>(pattern), *hits_[pattern].lines, 1);
  return found.empty() ? std::nullopt : std::optional(found.back());
}

bool PatternReader::has_matched(std::string_view name) const {
  const auto pattern = std::ranges::find(patterns_, name, &LinePattern::name);
  return pattern != patterns_.end() && hits_[pattern - patterns_.begin()].lines;
}

bool PatternReader::has_any_match() const { return scans_ > 0; }

bool PatternReader::has_answer() const {
  return std::ranges::any_of(patterns_, [&](const LinePattern& pattern) {
    return kind_of_pattern(pattern.name) != PatternKind::metric && has_matched(pattern.name);
  });
}

void PatternReader::add_metrics(CommandAnswer& answer) const {
  std::vector<std::string> unmatched;
  for (std::size_t pattern = 0; pattern < patterns_.size(); ++pattern) {
    const std::string& name = patterns_[pattern].name;
    if (!hits_[pattern].lines) unmatched.push_back(name);
    if (kind_of_pattern(name) != PatternKind::metric) continue;
    if (const auto match = last_match(pattern)) {
      const std::string_view text = trimmed(match->captured);
      const std::optional<double> number = number_in(text);
      answer.set_metric(name, number ? Value(*number) : Value(as_utf8(text)));
    }
  }
  if (!unmatched.empty()) answer.set_metric(unmatched_metric, join(unmatched, ","));
}

/// Empty if there is none.
std::string PatternReader::last_verdict() const {
  std::multimap<std::pair<std::int64_t, std::size_t>, std::string> by_line;
  for (std::size_t pattern = 0; pattern < patterns_.size(); ++pattern) {
    if (kind_of_pattern(patterns_[pattern].name) != PatternKind::verdict) continue;
    if (const auto match = last_match(pattern))
      by_line.emplace(std::pair(hits_[pattern].number, match->line), patterns_[pattern].name);
  }
  if (by_line.empty()) return "";
  const auto& [line, name] = *by_line.rbegin();
  if (by_line.count(line) > 1) {
    throw InputError(fmt::format("the patterns '{}' and '{}' match the same line",
                                 by_line.lower_bound(line)->second, name));
  }
  return name;
}

void PatternReader::add_claims(CommandAnswer& answer) const {
  const std::string verdict = last_verdict();
  answer.says_optimal = verdict == "optimal";
  if (!verdict.empty() && !answer.says_optimal) {
    // Solvers print some objective even where there is no solution.
    answer.conclusion = conclusion_named(verdict).value();
    return;
  }
  for (std::size_t index = 0; index < patterns_.size(); ++index) {
    const LinePattern& pattern = patterns_[index];
    if (kind_of_pattern(pattern.name) != PatternKind::figure) continue;
    if (const auto match = last_match(index))
      (pattern.name == "bound" ? answer.bound : answer.objective) =
          figure_in(pattern, match->captured);
  }
}

}  // namespace fairgrid
