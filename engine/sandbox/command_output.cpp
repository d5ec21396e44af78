#include "engine/sandbox/command_output.hpp"

#include <fmt/format.h>

#include "engine/process/clipped_text.hpp"

namespace fairgrid {
namespace {

void require_whole(const std::string& stream, std::string_view taker) {
  if (!ClippedText::is_clipped(stream)) return;
  throw InputError(fmt::format("it printed more than the {} MiB that {} can be given",
                               ClippedText::most_bytes >> 20, taker));
}

}  // namespace

CommandOutput::CommandOutput(const Job& job, const Entry& entry, const LineMatcher& matcher,
                             std::size_t instance_bytes)
    : job_(job),
      entry_(entry),
      rules_(entry.output),
      largest_answer_((std::size_t{32} << 20) + 8 * instance_bytes),
      json_(json_reader()),
      patterns_(job, rules_, matcher) {}

AnswerReader CommandOutput::json_reader() const {
  AnswerKeys keys{entry_.metrics, job_.own.has_value()};
  if (!job_.has_check() || !rules_.solution.empty()) keys.metrics.emplace_back("objective");
  return {std::move(keys), largest_answer_, job_.limits};
}

void CommandOutput::read(std::string_view bytes, double seconds) {
  if (rules_.parser.empty()) json_.read(bytes, seconds);
  patterns_.read(PatternReader::Stream::output, bytes, seconds);
}

void CommandOutput::read_errors(std::string_view bytes, double seconds) {
  patterns_.read(PatternReader::Stream::errors, bytes, seconds);
}

bool CommandOutput::has_answer() const { return json_.has_answer() || patterns_.has_answer(); }

void CommandOutput::digest(const CommandEnd& end, const AnswerReader::Listener& listener) {
  patterns_.finish(end.reason != CommandEnd::Reason::exit);
  json_.digest(end, rules_.solution.empty() ? listener : nullptr);
}

CommandAnswer CommandOutput::printed_answer(const CommandEnd& end) {
  if (rules_.patterns.empty() && rules_.solution.empty()) return json_.answer(end);
  try {
    if (json_.has_answer()) return json_.answer(end);
  } catch (const InputError&) {
    // What looked like an answer of ours is the solver's own logging.
    if (!patterns_.has_answer() && rules_.solution.empty()) throw;
  }
  CommandAnswer answer;
  json_.add_metrics(answer);
  return answer;
}

CommandAnswer CommandOutput::parsed_answer(const CommandEnd& end, const Parser& parser) const {
  for (const std::string* stream : {&end.log.output, &end.log.errors})
    require_whole(*stream, "a parser");
  AnswerReader reader = json_reader();
  const CommandEnd parsed = parser(reader);
  if (parsed.wait_status != 0) throw InputError("the parser " + parsed.describe());
  try {
    reader.digest(parsed);
    return reader.answer(parsed);
  } catch (const InputError& error) {
    throw InputError(quoting(std::string("the parser failed: ") + error.what(), parsed.log));
  }
}

/// A solver may write its file whatever it has found, so what it says decides whether that counts.
void CommandOutput::attach_solution(const CommandEnd& end, const std::optional<std::string>& file,
                                    CommandAnswer& answer) const {
  answer.solution.reset();
  answer.text.reset();
  const bool claims_one = answer.objective || answer.conclusion == Conclusion::yes;
  const bool would_say_so = rules_.has_pattern("objective") || rules_.has_pattern("yes");
  if (!claims_one && (would_say_so || answer.conclusion != Conclusion::none)) return;
  const bool is_printed = rules_.solution == stdout_solution;
  if (is_printed) require_whole(end.log.output, "the check");
  if (is_printed ? !end.log.output.empty() : file && (claims_one || !file->empty())) {
    answer.text = {is_printed ? end.log.output : *file};
  } else if (claims_one && job_.has_check()) {
    throw InputError(
        fmt::format("it says that it has a solution, but wrote none to {}", rules_.solution));
  }
}

CommandAnswer CommandOutput::answer(const CommandEnd& end, const std::optional<std::string>& file,
                                    const Parser& parser) {
  CommandAnswer answer = rules_.parser.empty() ? printed_answer(end) : parsed_answer(end, parser);
  patterns_.add_metrics(answer);
  patterns_.add_claims(answer);
  if (!rules_.solution.empty()) attach_solution(end, file, answer);
  if (answer.is_empty() && rules_.parser.empty() && !patterns_.has_any_match()) {
    if (!rules_.patterns.empty()) throw InputError("no pattern of parse matches what it printed");
    if (!rules_.solution.empty()) throw InputError("it wrote no solution to " + rules_.solution);
  }
  return answer;
}

}  // namespace fairgrid
