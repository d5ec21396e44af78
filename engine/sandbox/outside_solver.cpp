#include "engine/sandbox/outside_solver.hpp"

#include <sys/wait.h>

#include <algorithm>

#include "engine/sandbox/answer_reader.hpp"
#include "engine/sandbox/janitor.hpp"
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

}  // namespace

OutsideSolver::OutsideSolver(const Job& job, const Entry& entry, AnswerTrace& trace, bool echo)
    : job_(job),
      entry_(entry),
      trace_(trace),
      echo_(echo),
      fingerprinter_(job.directory),
      program_(entry.program),
      changes_(program_.size()) {}

std::vector<std::uint64_t> OutsideSolver::stamps() const {
  std::vector<std::uint64_t> all;
  all.reserve(program_.size());
  for (const ProgramPart& part : program_)
    all.push_back(part.is_file() ? fingerprinter_.stamp_of(part) : 0);
  return all;
}

/// The files may have been edited since the job was planned. One that is no code and changes
/// while the command runs is taken for its output, and so is one that keeps doing that.
std::string OutsideSolver::program_that_ran(const std::vector<std::uint64_t>& stamps_before) {
  const std::vector<std::uint64_t> stamps_after = stamps();
  std::vector<ProgramPart> parts;
  for (std::size_t index = 0; index < program_.size(); ++index) {
    ProgramPart& part = program_[index];
    if (part.generates && !is_generated_) continue;
    const bool changed = stamps_before[index] != stamps_after[index];
    changes_[index] += changed ? 1 : 0;
    if (part.kind == ProgramPart::Kind::named && (changed || changes_[index] > 1)) continue;
    if (part.is_file() && part.stamp != stamps_after[index]) fingerprinter_.refresh(part);
    parts.push_back(part);
    if (changed) parts.back().value = "changed during the run";
  }
  return program_text(parts);
}

std::optional<Answer> OutsideSolver::attempt(const InstanceText& instance, bool is_last,
                                             RunUnderWay& under_way, Outcome& outcome) {
  const RunFolder folder;
  Command command{.words = entry_.command,
                  .environment = entry_.environment,
                  .directory = job_.directory,
                  .input_path = folder.add_file(instance.file_name, instance.bytes),
                  .limits = job_.limits,
                  .keeps_time = job_.limits.seconds && entry_.mentions("{time_limit}"),
                  .echo = echo_};
  const std::string scratch =
      entry_.mentions("{scratch}") ? folder.add_folder(instance.file_name + ".scratch") : "";
  // 31 bits are a valid seed in every language.
  const Settings placeholders{{"seed", static_cast<std::int64_t>(outcome.run >> 33)},
                              {"time_limit", job_.limits.seconds.value_or(0)},
                              {"cores", job_.limits.cores},
                              {"scratch", scratch},
                              {"instance", command.input_path}};
  fill_in_command(command.words, command.environment, placeholders);

  std::vector<std::string> figures = entry_.metrics;
  if (job_.is_unchecked()) figures.emplace_back("objective");
  AnswerReader reader(std::move(figures), (std::size_t{32} << 20) + 8 * instance.bytes.size(),
                      job_.limits);
  const std::vector<std::uint64_t> stamps_before = stamps();
  trace_.start();
  std::optional<RunUnderWay::Timer> timer(under_way);
  const CommandEnd end = run_supervised(command, reader);
  timer.reset();
  if (end.disturbed && !is_last) return std::nullopt;
  outcome.origin->program = program_that_ran(stamps_before);
  outcome.wall_seconds = end.wall_seconds;
  outcome.cpu_seconds = end.cpu_seconds;
  outcome.peak_memory_bytes = end.peak_memory_bytes;
  outcome.log = end.log;
  reader.digest(end, [&](double seconds, const Answer& answer) {
    under_way.begin(Chore::checking);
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

Answer OutsideSolver::solve(const InstanceText& instance, bool is_generated, RunUnderWay& under_way,
                            Outcome& outcome) {
  is_generated_ = is_generated;
  for (int attempts = 1;; ++attempts) {
    if (auto answer = attempt(instance, attempts == most_attempts, under_way, outcome))
      return std::move(*answer);
  }
}

}  // namespace fairgrid
