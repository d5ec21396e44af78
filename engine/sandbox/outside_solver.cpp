#include "engine/sandbox/outside_solver.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include <algorithm>

#include "engine/sandbox/process_group.hpp"
#include "engine/signals.hpp"
#include "io/text/amount.hpp"
#include "io/text/json.hpp"
#include "io/text/placeholders.hpp"

namespace fairgrid {
namespace {

Answer parse_answer(const Entry& entry, std::string_view json) {
  const TextFile file = decode_text("output", std::string(json));
  const JsonDocument document(file);
  Answer answer;
  for (const auto& [key, value] : document.root().members()) {
    if (value.is_null()) continue;
    if (key == "bound") answer.bound = value.real("bound");
    if (std::ranges::count(entry.metrics, key) > 0)
      answer.metrics.push_back({key, value.real(key)});
    if (key != "solution") continue;
    answer.solution.emplace();
    for (const JsonValue item : value.items("solution")) {
      answer.solution->push_back(item.integer("an entry of the solution", INT32_MIN, INT32_MAX));
    }
  }
  return answer;
}

/// The whole output, or else its last line that is an answer: a solver may log, and may print
/// each better solution as it goes.
Answer read_answer(const Entry& entry, std::string_view output) {
  try {
    return parse_answer(entry, output);
  } catch (const InputError&) {
    constexpr int most_tries = 100;
    std::string_view rest = output;
    for (int tries = 0; !rest.empty() && tries < most_tries;) {
      const std::size_t start = rest.rfind('\n') + 1;
      const std::string_view line = trimmed(rest.substr(start));
      rest = rest.substr(0, std::max<std::size_t>(start, 1) - 1);
      if (!line.starts_with('{') || !line.ends_with('}')) continue;
      ++tries;
      Answer answer = parse_answer(entry, line);
      if (answer.solution || answer.bound) return answer;
    }
    throw;
  }
}

std::string with_last_words(std::string cause, std::string_view errors) {
  errors = trimmed(errors.substr(errors.size() - std::min<std::size_t>(errors.size(), 300)));
  if (errors.empty()) return cause;
  // Its bytes may be in any encoding, and a message must be UTF-8.
  const TextFile quoted{"", json_string(errors)};
  cause += ": " + JsonDocument(quoted).root().text("");
  std::ranges::replace_if(
      cause, [](unsigned char byte) { return byte < ' '; }, ' ');
  return cause;
}

void refuse_bad_end(const GroupEnd& end, const GroupLimits& limits) {
  if (end.reason == GroupEnd::Reason::memory) {
    throw SolverFailure(Status::memory, "its processes passed the memory limit");
  }
  if (end.reason == GroupEnd::Reason::output) {
    throw SolverFailure(Status::error, fmt::format("its output passed the cap of {} MiB",
                                                   limits.output_bytes >> 20));
  }
  if (end.reason == GroupEnd::Reason::exit && end.wait_status != 0) {
    throw SolverFailure(WIFSIGNALED(end.wait_status) ? Status::crash : Status::error,
                        with_last_words(describe_end(end.wait_status), end.errors));
  }
}

}  // namespace

Answer call_outside_solver(const Job& job, const Entry& entry, const std::string& instance_json,
                           Beacon& beacon, Outcome& outcome) {
  // A file in memory has a path that any program can open, and leaves nothing behind after a kill.
  const Descriptor instance(::memfd_create("instance.json", MFD_CLOEXEC));
  if (!instance || !write_all(instance, instance_json + '\n')) fail_system("hold the instance");
  const std::string path = fmt::format("/proc/{}/fd/{}", ::getpid(), instance.get());
  // 31 bits are a valid seed in every language.
  const Settings placeholders{{"instance", path},
                              {"seed", static_cast<std::int64_t>(outcome.run >> 33)},
                              {"time_limit", job.limits.seconds.value_or(0)}};
  std::vector<std::string> words = entry.command;
  for (std::string& word : words) fill_in(word, placeholders);

  const GroupLimits limits{job.limits, (std::size_t{32} << 20) + 8 * instance_json.size()};
  beacon.started_nanoseconds = monotonic_nanoseconds();
  const GroupEnd end = run_process_group(words, job.directory, path, limits);
  beacon.started_nanoseconds = 0;
  outcome.wall_seconds = end.wall_seconds;
  outcome.cpu_seconds = end.cpu_seconds;
  refuse_bad_end(end, limits);

  if (end.reason == GroupEnd::Reason::time) outcome.status = Status::timeout;
  try {
    return read_answer(entry, end.output);
  } catch (const InputError& error) {
    if (outcome.status == Status::timeout) {
      throw SolverFailure(Status::timeout, "gave no answer by the time limit, and was ended");
    }
    throw SolverFailure(
        Status::error,
        with_last_words(end.output.empty() ? "printed no answer" : error.what(), end.errors));
  }
}

}  // namespace fairgrid
