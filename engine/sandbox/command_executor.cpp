#include <sys/wait.h>

#include <algorithm>

#include "engine/process/janitor.hpp"
#include "engine/sandbox/answer_reader.hpp"
#include "engine/sandbox/answer_trace.hpp"
#include "engine/sandbox/executor.hpp"
#include "engine/sandbox/program_watch.hpp"
#include "io/job/instance_source.hpp"
#include "io/text/placeholders.hpp"

namespace fairgrid {
namespace {

/// A scheduler that suspends jobs in turns would otherwise never let a long run end.
constexpr int most_attempts = 3;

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

class CommandExecutor : public Executor {
 public:
  CommandExecutor(Workplace& workplace, const Entry& entry)
      : workplace_(workplace),
        job_(workplace.job),
        entry_(entry),
        trace_(workplace),
        program_(job_.directory, entry.program) {}

  SolveResult run(Outcome& outcome) override {
    const auto* as_given = std::any_cast<InstanceText>(&workplace_.instance);
    const InstanceText written =
        as_given != nullptr
            ? InstanceText()
            : InstanceText::unnamed(instance_text(workplace_.problem, workplace_.instance));
    std::optional<Answer> answer;
    for (int attempts = 1; !answer; ++attempts)
      answer =
          attempt(as_given != nullptr ? *as_given : written, attempts == most_attempts, outcome);

    workplace_.under_way.begin(Chore::checking);
    Verdict verdict = judge(workplace_.problem, workplace_.instance, *answer, workplace_.bound);
    if (!verdict.objective && !answer->bound && verdict.conclusion == Conclusion::none &&
        outcome.status == Status::ok)
      throw InvalidAnswer("the answer has neither a solution nor a bound");
    return {std::move(verdict), std::move(answer->solution)};
  }

  void finish(Outcome& outcome) override {
    if (is_failure(outcome.status)) require_temporary_space();
    outcome.trace = trace_.finish(outcome);
  }

 private:
  [[nodiscard]] Command command_for(const InstanceText& instance, const RunFolder& folder,
                                    Key run) const {
    Command command{.words = entry_.command,
                    .environment = entry_.environment,
                    .directory = job_.directory,
                    .input_path = folder.add_file(instance.file_name, instance.bytes),
                    .limits = job_.limits,
                    .keeps_time = job_.limits.seconds && entry_.mentions("{time_limit}"),
                    .echo = workplace_.echo};
    const std::string scratch =
        entry_.mentions("{scratch}") ? folder.add_folder(instance.file_name + ".scratch") : "";
    // 31 bits are a valid seed in every language.
    const Settings placeholders{{"seed", static_cast<std::int64_t>(run >> 33)},
                                {"time_limit", job_.limits.seconds.value_or(0)},
                                {"cores", job_.limits.cores},
                                {"scratch", scratch},
                                {"instance", command.input_path}};
    fill_in_command(command.words, command.environment, placeholders);
    return command;
  }

  /// Nothing if it must be done again.
  std::optional<Answer> attempt(const InstanceText& instance, bool is_last, Outcome& outcome) {
    const RunFolder folder;
    const Command command = command_for(instance, folder, outcome.run);
    std::vector<std::string> figures = entry_.metrics;
    if (workplace_.problem.trust) figures.emplace_back("objective");
    AnswerReader reader(std::move(figures), (std::size_t{32} << 20) + 8 * instance.bytes.size(),
                        job_.limits);
    program_.start();
    trace_.start();
    std::optional<RunUnderWay::Timer> timer(workplace_.under_way);
    const CommandEnd end = run_supervised(command, reader);
    timer.reset();
    if (end.disturbed && !is_last) return std::nullopt;
    outcome.origin->program = program_.as_it_ran(workplace_.is_generated);
    outcome.wall_seconds = end.wall_seconds;
    outcome.cpu_seconds = end.cpu_seconds;
    outcome.peak_memory_bytes = end.peak_memory_bytes;
    outcome.log = end.log;
    reader.digest(end, [&](double seconds, const Answer& answer) {
      workplace_.under_way.begin(Chore::checking);
      trace_.hear(seconds, answer);
    });
    refuse_bad_end(end, entry_.exit_codes);

    const bool timed_out = end.reason == CommandEnd::Reason::time;
    if (timed_out) outcome.status = Status::timeout;
    try {
      return reader.answer(end);
    } catch (const InputError& error) {
      if (!timed_out) throw SolverFailure(Status::error, quoting(error.what(), end.log));
      throw SolverFailure(Status::timeout,
                          quoting("gave no answer by the time limit, and was ended", end.log));
    }
  }

  Workplace& workplace_;
  const Job& job_;
  const Entry& entry_;
  AnswerTrace trace_;
  ProgramWatch program_;
};

}  // namespace

std::unique_ptr<Executor> command_executor(Workplace& workplace, const Entry& entry) {
  return std::make_unique<CommandExecutor>(workplace, entry);
}

}  // namespace fairgrid
