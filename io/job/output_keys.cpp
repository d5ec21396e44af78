#include "io/job/output_keys.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/job/command_keys.hpp"
#include "io/job/line_matcher.hpp"
#include "io/text/escape.hpp"
#include "io/text/placeholders.hpp"

namespace fairgrid {
namespace {

void read_patterns(const TomlValue& parse, Entry& entry) {
  for (const TomlValue& member : parse.members()) {
    const LinePattern pattern{member.key(), member.text()};
    member.blame([&] { LineMatcher::validate(pattern); });
    entry.output.patterns.push_back(pattern);
    if (kind_of_pattern(pattern.name) == PatternKind::metric &&
        std::ranges::count(entry.metrics, pattern.name) == 0)
      entry.metrics.push_back(pattern.name);
  }
  if (entry.output.patterns.empty()) parse.fail("parse is empty: give it a pattern");
}

}  // namespace

void read_output_rules(const KeyFinder& find, std::vector<std::string> placeholders, Entry& entry,
                       std::vector<std::string>& notes) {
  OutputRules& rules = entry.output;
  if (const auto logs = find("logs")) {
    rules.keeps_full_log = logs->text() == "full";
    if (!rules.keeps_full_log && logs->text() != "clipped")
      logs->fail(fmt::format(R"(logs must be "clipped" or "full", not '{}')", logs->text()));
  }
  if (const auto solution = find("solution")) {
    rules.solution = solution->text();
    const bool is_runs_own = rules.solution.starts_with("{scratch}/") ||
                             rules.solution.starts_with("{folder}/") ||
                             rules.solution.starts_with("{instance}");
    if (!is_runs_own && rules.solution != stdout_solution) {
      solution->fail(R"(solution must be "stdout", or a file that no other run writes, such as )"
                     R"("{scratch}/out.sol" or "{instance}.sol")");
    }
    note_unknown_placeholders(*solution, {rules.solution}, placeholders, notes);
  }
  const auto parse = find("parse");
  const auto parser = find("parser");
  if (parse) read_patterns(*parse, entry);
  if (parser) {
    rules.parser = read_words(*parser);
    placeholders.insert(placeholders.end(), {"stdout", "stderr", "solution"});
    note_unknown_placeholders(*parser, rules.parser, placeholders, notes);
  }
  if (parse || parser) entry.keyed_metrics.emplace();
}

void complete_output_rules(const Settings& values, Fingerprinter& fingerprinter, Entry& entry) {
  OutputRules& rules = entry.output;
  fill_in(rules.solution, values);
  for (std::string& word : rules.parser) fill_in(word, values, true);
  for (ProgramPart& part :
       rules.parser.empty() ? std::vector<ProgramPart>() : fingerprinter.named_by(rules.parser)) {
    part.role = ProgramPart::Role::reading;
    if (std::ranges::count(entry.program, part.name, &ProgramPart::name) == 0)
      entry.program.push_back(std::move(part));
  }
  entry.program.push_back({.kind = ProgramPart::Kind::setting,
                           .name = std::string(reading_part),
                           .value = reading_value(rules, entry.metrics),
                           .role = ProgramPart::Role::reading});
  if (rules.solution.empty() || rules.solution == stdout_solution) return;
  entry.program.push_back({.kind = ProgramPart::Kind::setting,
                           .name = std::string(solution_file_part),
                           .value = one_line(rules.solution)});
}

void suit_output_rules(const Job& job, OutputRules& rules) {
  for (const char* name :
       job.is_decision ? std::vector{"objective", "bound", "optimal"} : std::vector{"yes", "no"}) {
    if (!rules.has_pattern(name)) continue;
    throw InputError(fmt::format(R"(the pattern '{}' {} sense = "decide")", name,
                                 job.is_decision ? "has no meaning under" : "needs"));
  }
  if (job.has_check() && rules.has_pattern("yes") && rules.solution.empty() && rules.parser.empty())
    rules.solution = stdout_solution;
}

}  // namespace fairgrid
