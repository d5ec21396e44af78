#include <fmt/format.h>
#include <sys/wait.h>

#include <algorithm>

#include "engine/process/clipped_text.hpp"
#include "engine/process/function_host.hpp"
#include "engine/sandbox/answer_trace.hpp"
#include "engine/sandbox/command_output.hpp"
#include "engine/sandbox/executor.hpp"
#include "engine/sandbox/judging.hpp"
#include "engine/sandbox/program_watch.hpp"
#include "io/results/staleness.hpp"
#include "io/text/placeholders.hpp"

namespace fairgrid {
namespace {

/// A scheduler that suspends jobs in turns would otherwise never let a long run end.
constexpr int most_attempts = 3;

/// Outcome::refused_claims of a run that ended well, and whose output could not be read.
constexpr std::string_view no_claims = "{}";

void refuse_bad_end(const CommandEnd& end, const std::vector<int>& exit_codes) {
  if (end.reason == CommandEnd::Reason::memory) {
    throw SolverFailure(Status::memory, quoting("its processes passed the memory limit", end.log));
  }
  const bool signalled = WIFSIGNALED(end.wait_status);
  if (end.reason == CommandEnd::Reason::exit &&
      (signalled || std::ranges::count(exit_codes, WEXITSTATUS(end.wait_status)) == 0)) {
    throw SolverFailure(signalled ? Status::crash : Status::error, end.describe());
  }
}

/// Nothing if it is not there.
std::optional<std::string> read_solution_file(const std::string& path) {
  std::error_code absent;
  const std::uintmax_t bytes = std::filesystem::file_size(path, absent);
  if (absent) return std::nullopt;
  if (bytes > ClippedText::most_bytes) {
    throw SolverFailure(Status::error,
                        fmt::format("its solution is larger than the limit of {} MiB",
                                    ClippedText::most_bytes >> 20));
  }
  return bytes_if_readable(path);
}

class CommandExecutor : public Executor {
 public:
  CommandExecutor(Workplace& workplace, const Entry& entry)
      : workplace_(workplace),
        job_(workplace.job),
        entry_(entry),
        rules_(entry.output),
        matcher_(rules_.patterns),
        trace_(workplace),
        program_(job_.directory, entry.program) {}

  SolveResult run(Outcome& outcome) override {
    if (!version_ && !entry_.version.empty()) version_ = version_of(entry_, job_);
    InstanceText written;
    const InstanceText& instance = instance_as_text(written);
    std::optional<CommandAnswer> answer;
    for (int attempts = 1; !answer; ++attempts)
      answer = attempt(instance, attempts == most_attempts, outcome);
    return judged(std::move(*answer), {}, outcome);
  }

  [[nodiscard]] bool can_revise(const Outcome& stored) const override {
    const auto file = part_value(stored.origin->program, solution_file_part);
    if (writes_a_file() && file != rules_.solution) return false;
    if (!has_changed(stored, entry_, ProgramPart::Role::reading) && is_judged(stored)) return true;
    return is_whole(stored.log) && !has_placeholder(rules_.parser, "scratch");
  }

  SolveResult revise(const Outcome& stored, bool rechecks, Outcome& outcome) override {
    const Limits& limits = stored.origin->limits;
    const bool timed_out =
        stored.status == Status::timeout ||
        (is_failure(stored.status) && limits.counted(stored.wall_seconds, stored.cpu_seconds) >=
                                          limits.time_limit().value_or(INFINITY));
    const bool needs_reading =
        has_changed(stored, entry_, ProgramPart::Role::reading) || !is_judged(stored);
    const bool can_read = is_whole(stored.log) && !has_placeholder(rules_.parser, "scratch");
    trace_.start();
    CommandAnswer answer;
    if (needs_reading || (can_read && !stored.log.marks.empty())) {
      answer = read_again(stored, timed_out, outcome);
    } else {
      answer = answer_in(stored, entry_.metrics);
      if (is_unchecked(stored, entry_)) answer.solution.reset();
      if (writes_a_file()) outcome.solution_text = stored.solution_text;
      if (timed_out) outcome.status = Status::timeout;
    }
    const bool is_known = !rechecks && job_.own && stored.refused_claims.empty() &&
                          is_judged(stored) && answer.text == stored.solution_text &&
                          (answer.text || answer.solution == stored.solution);
    SolveResult result =
        judged(std::move(answer), is_known ? check_in(stored) : std::nullopt, outcome);
    // A log with no marks does not say when an answer came.
    const bool is_as_before = result.objective == if_present(stored.objective) &&
                              result.bound == if_present(stored.bound);
    if (is_as_before && (stored.log.marks.empty() || (is_known && rules_.patterns.empty())))
      kept_trace_ = stored.trace;
    return result;
  }

  void finish(Outcome& outcome) override {
    if (is_failure(outcome.status)) require_temporary_space();
    outcome.trace = kept_trace_ ? *std::exchange(kept_trace_, {}) : trace_.finish(outcome);
  }

 private:
  [[nodiscard]] bool writes_a_file() const {
    return !rules_.solution.empty() && rules_.solution != stdout_solution;
  }

  /// Whether it has an answer that went to the check.
  static bool is_judged(const Outcome& row) {
    if (!row.refused_claims.empty()) return row.refused_claims != no_claims;
    return !is_failure(row.status) && row.message.empty();
  }

  [[nodiscard]] std::optional<CheckResult> check_in(const Outcome& row) const {
    if (std::isnan(row.objective) && row.conclusion != Conclusion::yes) return std::nullopt;
    const CommandAnswer found = answer_in(row, job_.own->metrics);
    CheckResult result{as_stated(found.objective.value_or(0), job_), found.text_metrics};
    std::erase_if(result.text_metrics,
                  [](const auto& text) { return text.name == unmatched_metric; });
    result.metrics = found.metrics;
    return result;
  }

  const InstanceText& instance_as_text(InstanceText& written) const {
    if (const auto* as_given = std::any_cast<InstanceText>(&workplace_.instance)) return *as_given;
    return written = InstanceText::unnamed(instance_text(workplace_.problem, workplace_.instance));
  }

  [[nodiscard]] Settings furnish(const RunFolder& folder, const InstanceText& instance,
                                 Key run) const {
    Settings placeholders = workplace_.parameters;
    place_instance(instance, folder, placeholders);
    // 31 bits are a valid seed in every language.
    placeholders.set("seed", workplace_.given_seed.value_or(static_cast<std::int64_t>(run >> 33)));
    placeholders.set("time_limit", job_.limits.time_limit().value_or(0));
    placeholders.set("cores", job_.limits.cores);
    if (entry_.mentions("{scratch}") || has_placeholder(rules_.parser, "scratch") ||
        rules_.solution.starts_with("{scratch}"))
      placeholders.set("scratch", folder.add_folder(instance.file_name + ".scratch"));
    return placeholders;
  }

  /// Nothing if it must be done again.
  std::optional<CommandAnswer> attempt(const InstanceText& instance, bool is_last,
                                       Outcome& outcome) {
    const RunFolder folder;
    const Settings placeholders = furnish(folder, instance, outcome.run);
    Command command{.words = entry_.command,
                    .environment = entry_.environment,
                    .directory = job_.directory,
                    .input_path = placeholders.text("instance"),
                    .limits = job_.limits,
                    .keeps_time = job_.limits.time_limit() && entry_.mentions("{time_limit}"),
                    .echo = workplace_.echo,
                    .keeps_full_log = rules_.keeps_full_log || !rules_.parser.empty() ||
                                      rules_.solution == stdout_solution};
    fill_in_command(command.words, command.environment, placeholders);
    CommandOutput output(job_, entry_, matcher_, instance.bytes.size());
    program_.start();
    load_function(command, "algorithm", placeholders, entry_.parameters);
    trace_.start();
    std::optional<RunUnderWay::Timer> timer(workplace_.under_way);
    const CommandEnd end = run_supervised(command, output);
    timer.reset();
    if (end.disturbed && !is_last) return std::nullopt;
    outcome.origin->program = program_.as_it_ran(workplace_.is_generated);
    if (version_) set_part_value(outcome.origin->program, version_part, *version_);
    outcome.wall_seconds = end.wall_seconds;
    outcome.cpu_seconds = end.cpu_seconds;
    outcome.peak_memory_bytes = end.peak_memory_bytes;
    outcome.log = command.keeps_full_log && !rules_.keeps_full_log ? clipped(end.log) : end.log;
    digest(output, end, outcome);
    refuse_bad_end(end, entry_.exit_codes);
    if (writes_a_file()) {
      std::string path = rules_.solution;
      fill_in(path, placeholders);
      if (auto bytes = read_solution_file(path)) outcome.solution_text = {std::move(*bytes)};
    }
    return answer_of(output, end, folder, placeholders, outcome);
  }

  CommandAnswer read_again(const Outcome& stored, bool timed_out, Outcome& outcome) {
    InstanceText written;
    const InstanceText& instance = instance_as_text(written);
    const CommandEnd end{.reason = timed_out ? CommandEnd::Reason::time : CommandEnd::Reason::exit,
                         .wall_seconds = stored.wall_seconds,
                         .cpu_seconds = stored.cpu_seconds,
                         .log = stored.log};
    CommandOutput output(job_, entry_, matcher_, instance.bytes.size());
    play_back(end.log, job_.limits.counted(end.wall_seconds, end.cpu_seconds), output);
    digest(output, end, outcome);
    if (writes_a_file()) outcome.solution_text = stored.solution_text;
    const RunFolder folder;
    return answer_of(output, end, folder, furnish(folder, instance, stored.run), outcome);
  }

  void digest(CommandOutput& output, const CommandEnd& end, Outcome& outcome) {
    output.digest(end, [&](double seconds, const CommandAnswer& answer) {
      workplace_.under_way.begin(Chore::checking);
      trace_.hear(seconds, answer);
    });
    trace_.hear_claims(output.patterns().trace());
    // They stay with a row that has no answer too.
    CommandAnswer counted;
    output.patterns().add_metrics(counted);
    outcome.metrics = std::move(counted.metrics);
    outcome.text_metrics = std::move(counted.text_metrics);
  }

  CommandAnswer answer_of(CommandOutput& output, const CommandEnd& end, const RunFolder& folder,
                          Settings placeholders, Outcome& outcome) const {
    const auto file =
        outcome.solution_text ? std::optional(outcome.solution_text->bytes) : std::nullopt;
    const auto parser = [&](OutputReader& reader) {
      workplace_.under_way.begin(Chore::none);
      placeholders.set("stdout", folder.add_file("stdout.log", end.log.output));
      placeholders.set("stderr", folder.add_file("stderr.log", end.log.errors));
      placeholders.set("solution", file              ? folder.add_file("solution.out", *file)
                                   : writes_a_file() ? "/dev/null"
                                                     : placeholders.text("stdout"));
      return run_to_its_end("parser",
                            {.words = rules_.parser,
                             .directory = job_.directory,
                             .input_path = placeholders.text("stdout"),
                             .limits = {job_.check_seconds}},
                            placeholders, reader);
    };
    // A solver that knows its limit stops a little before it.
    const bool is_out_of_time = end.reason == CommandEnd::Reason::time ||
                                (entry_.mentions("{time_limit}") && !rules_.patterns.empty() &&
                                 job_.limits.counted(end.wall_seconds, end.cpu_seconds) >=
                                     0.9 * job_.limits.time_limit().value_or(INFINITY));
    if (end.reason == CommandEnd::Reason::time) outcome.status = Status::timeout;
    try {
      CommandAnswer answer = output.answer(end, file, parser);
      if (answer.is_empty() && is_out_of_time) outcome.status = Status::timeout;
      return answer;
    } catch (const InputError& error) {
      if (is_out_of_time) {
        throw SolverFailure(Status::timeout,
                            quoting("gave no answer by the time limit, and was ended", end.log));
      }
      outcome.refused_claims = no_claims;
      throw SolverFailure(Status::error, quoting(error.what(), end.log));
    }
  }

  SolveResult judged(CommandAnswer answer, const std::optional<CheckResult>& checked_before,
                     Outcome& outcome) const {
    workplace_.under_way.begin(Chore::checking);
    const bool is_unread = answer.text && !answer.text->is_json;
    if (!job_.own) read_integers(answer);
    if (job_.own && answer.solution) outcome.solution = *answer.solution;
    if (job_.own && answer.text) outcome.solution_text = answer.text;
    outcome.refused_claims = claims_of(answer);
    Verdict verdict;
    try {
      verdict = judge_answer(job_, workplace_.problem, workplace_.instance, answer,
                             workplace_.bound, checked_before);
    } catch (const InvalidAnswer& refusal) {
      // A file may have been half written, whereas JSON shows where it ends.
      if (!is_unread || outcome.status != Status::timeout) throw;
      throw SolverFailure(Status::timeout,
                          std::string("was ended at the time limit, and ") + refusal.what());
    }
    if (!verdict.objective && !answer.bound && verdict.conclusion == Conclusion::none &&
        outcome.status == Status::ok && rules_.patterns.empty() && rules_.parser.empty())
      throw InvalidAnswer("the answer has neither a solution nor a bound");
    outcome.refused_claims.clear();
    return {std::move(verdict), std::move(answer.solution)};
  }

  Workplace& workplace_;
  const Job& job_;
  const Entry& entry_;
  const OutputRules& rules_;
  LineMatcher matcher_;
  AnswerTrace trace_;
  std::optional<std::vector<TracePoint>> kept_trace_;
  ProgramWatch program_;
  std::optional<std::string> version_;
};

}  // namespace

std::unique_ptr<Executor> command_executor(Workplace& workplace, const Entry& entry) {
  return std::make_unique<CommandExecutor>(workplace, entry);
}

}  // namespace fairgrid
