#include "io/job/line_matcher.hpp"

#include <fmt/format.h>
#include <re2/re2.h>
#include <re2/set.h>

#include <deque>

#include "algorithms/core/verdict.hpp"

namespace fairgrid {
namespace {

/// A log may be in any encoding, so each byte is a letter.
RE2::Options line_options() {
  RE2::Options options(RE2::Latin1);
  options.set_log_errors(false);
  options.set_never_nl(true);
  return options;
}

std::string for_each_line(const LinePattern& pattern) { return "(?m)" + pattern.text; }

/// The first match from the start of a line on. It moves `from` behind the match.
std::optional<LineMatcher::Match> next_match(const RE2& expression, std::string_view lines,
                                             std::size_t& from) {
  std::vector<re2::StringPiece> groups(expression.NumberOfCapturingGroups() + 1);
  if (from >= lines.size() ||
      !expression.Match({lines.data(), lines.size()}, from, lines.size(), RE2::UNANCHORED,
                        groups.data(), static_cast<int>(groups.size())))
    return std::nullopt;
  const auto start = static_cast<std::size_t>(groups[0].data() - lines.data());
  from = start + std::max<std::size_t>(groups[0].size(), 1);
  LineMatcher::Match match{start == 0 ? 0 : lines.rfind('\n', start - 1) + 1};
  const auto group = std::find_if(groups.begin() + 1, groups.end(),
                                  [](const auto& each) { return each.data() != nullptr; });
  if (group != groups.end()) match.captured = {group->data(), group->size()};
  return match;
}

/// It looks at ever longer ends of the lines.
std::optional<LineMatcher::Match> last_match(const RE2& expression, std::string_view lines,
                                             std::size_t earliest) {
  for (std::size_t length = 128; earliest < lines.size(); length *= 2) {
    const std::size_t back = lines.size() - std::min(length, lines.size());
    const std::size_t start = std::max(earliest, back == 0 ? 0 : lines.rfind('\n', back - 1) + 1);
    std::optional<LineMatcher::Match> last;
    for (std::size_t from = start; const auto match = next_match(expression, lines, from);)
      last = match;
    if (last) return last;
    lines = lines.substr(0, start);
  }
  return std::nullopt;
}

}  // namespace

struct LineMatcher::Compiled {
  std::deque<RE2> each;
  RE2::Set all{line_options(), RE2::UNANCHORED};
  bool has_set = false;
};

PatternKind kind_of_pattern(std::string_view name) {
  if (name == "objective" || name == "bound") return PatternKind::figure;
  const bool is_verdict = name == "optimal" || (!name.empty() && conclusion_named(name));
  return is_verdict ? PatternKind::verdict : PatternKind::metric;
}

void LineMatcher::validate(const LinePattern& pattern) {
  const auto refuse = [&](std::string_view cause) {
    throw InputError(fmt::format("the pattern '{}' {}", pattern.name, cause));
  };
  const RE2 expression(pattern.text, line_options());
  if (!expression.ok())
    refuse("is faulty: " + expression.error() + " (RE2 has no look-around and no back-references)");
  if (RE2::PartialMatch(pattern.text, R"((?:^|[^\\])(?:\\\\)*\\[Azn]|\n)"))
    refuse("applies to one line at a time: write ^ and $ for its ends");
  if (pattern.text.find('\b') != std::string::npos)
    refuse("has a backspace; in single quotes, \\b is the edge of a word");
  if (kind_of_pattern(pattern.name) != PatternKind::verdict &&
      expression.NumberOfCapturingGroups() == 0)
    refuse(R"(needs parentheses around what it finds, as in 'cost: (\S+)')");
  if (pattern.text.empty()) refuse("is empty");
}

LineMatcher::LineMatcher(const std::vector<LinePattern>& patterns)
    : compiled_(std::make_shared<Compiled>()) {
  for (const LinePattern& pattern : patterns) {
    compiled_->each.emplace_back(for_each_line(pattern), line_options());
    compiled_->all.Add(for_each_line(pattern), nullptr);
  }
  compiled_->has_set = !patterns.empty() && compiled_->all.Compile();
}

std::vector<int> LineMatcher::candidates(std::string_view lines) const {
  std::vector<int> found;
  RE2::Set::ErrorInfo error{};
  if (compiled_->has_set && (compiled_->all.Match({lines.data(), lines.size()}, &found, &error) ||
                             error.kind == RE2::Set::kNoError))
    return found;
  // The automaton of them all is too large.
  found.clear();
  for (int index = 0; const RE2& expression : compiled_->each) {
    if (RE2::PartialMatch({lines.data(), lines.size()}, expression)) found.push_back(index);
    ++index;
  }
  return found;
}

std::vector<LineMatcher::Match> LineMatcher::matches(int pattern, std::string_view lines,
                                                     std::size_t most) const {
  const RE2& expression = compiled_->each[pattern];
  std::vector<Match> found;
  std::size_t from = 0;
  while (found.size() + 1 < most) {
    const auto match = next_match(expression, lines, from);
    if (!match) return found;
    found.push_back(*match);
  }
  if (const auto last = last_match(expression, lines, from)) found.push_back(*last);
  return found;
}

}  // namespace fairgrid
