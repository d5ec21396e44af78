// `merge`, `verify` and `replay`, which work from stored rows.
#include <fmt/core.h>

#include <cmath>

#include "algorithms/core/names.hpp"
#include "engine/cli/job_request.hpp"
#include "engine/sandbox/runner.hpp"
#include "io/job/instance_source.hpp"
#include "io/results/outcome_store.hpp"
#include "io/results/output_lock.hpp"
#include "io/text/json.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

std::optional<double> if_present(double number) {
  return std::isnan(number) ? std::nullopt : std::optional(number);
}

class Verifier {
 public:
  Verifier(const Problem& problem, const Plan& plan) : problem_(problem), plan_(plan) {}

  /// Throws InvalidAnswer unless the check gives what the row says.
  void verify(Task task, const Outcome& stored) {
    if (instance_index_ != plan_.instance_index(task)) {
      instance_index_.reset();
      instance_ = make_instance(problem_, plan_, task);
      instance_index_ = plan_.instance_index(task);
      best_.reset();
    }
    Answer answer{.bound = if_present(stored.bound)};
    if (!stored.solution.empty() || !std::isnan(stored.objective))
      answer.solution = stored.solution;
    const Verdict verdict = judge(problem_, instance_, answer, {});
    if (verdict.objective != if_present(stored.objective)) {
      throw InvalidAnswer(fmt::format("the row says {}, but its solution gives {}",
                                      stored.objective, json_number(verdict.objective)));
    }
    if (verdict.optimal != stored.optimal) {
      throw InvalidAnswer("the column 'optimal' does not follow from the objective and the bound");
    }
    hold_against_other_rows(std::move(answer), stored);
  }

 private:
  /// The best solution of any row must respect the tightest bound of any row.
  void hold_against_other_rows(Answer answer, const Outcome& stored) {
    const double sign = problem_.sense == Sense::minimise ? 1 : -1;
    Best best = best_.value_or(Best{});
    if (answer.solution && !(sign * best.objective <= sign * stored.objective)) {
      best.answer.solution = std::move(answer.solution);
      best.objective = stored.objective;
    }
    if (answer.bound && !(sign * best.answer.bound.value_or(missing) >= sign * *answer.bound)) {
      best.answer.bound = answer.bound;
    }
    try {
      if (sign * best.objective < sign * best.answer.bound.value_or(missing)) {
        judge(problem_, instance_, best.answer, {});
      }
    } catch (const InvalidAnswer& refusal) {
      throw InvalidAnswer(fmt::format("against another row of this instance, {}", refusal.what()));
    }
    best_ = std::move(best);
  }

  struct Best {
    Answer answer;
    double objective = missing;
  };

  const Problem& problem_;
  const Plan& plan_;
  std::optional<std::int64_t> instance_index_;
  std::any instance_;
  std::optional<Best> best_;
};

std::string describe_outcome(const Outcome& outcome) {
  return fmt::format("{}, objective {}, bound {}{}, {}{}", status_name(outcome.status),
                     json_number(outcome.objective), json_number(outcome.bound),
                     outcome.optimal ? ", optimal" : "", duration_text(outcome.wall_seconds),
                     outcome.message.empty() ? "" : ": " + outcome.message);
}

std::pair<Job, Task> find_run(const std::vector<Job>& jobs, const std::string& digits) {
  for (std::size_t age = 1; age <= jobs.size(); ++age) {
    const Job& job = jobs[jobs.size() - age];
    const Plan plan(job);
    std::vector<Task> matches;
    plan.for_each_task([&](Task task) {
      if (matches.size() < 2 && hex_text(plan.run_key(task)).starts_with(digits))
        matches.push_back(task);
    });
    if (matches.size() > 1) throw InputError(fmt::format("several runs start with '{}'", digits));
    if (!matches.empty()) return {job, matches[0]};
  }
  throw InputError(fmt::format("there is no run '{}'; give a value of the column 'run'", digits));
}

}  // namespace

int merge_command(const std::string& output, const Words& parts) {
  const OutputLock lock(output);
  const MergeSummary summary = merge_results(output, {parts.begin(), parts.end()});
  fmt::print("{}: {} of {}, from {}\n", output, count_text(summary.rows),
             count_text(summary.planned, "run"), count_text(std::ssize(parts), "file"));
  return exit_status::done;
}

int verify_command(const Problems& problems, const std::string& file) {
  const ResultsFile results(file);
  const Problem& problem = find_named(problems, results.job().problem, "problem");
  OutcomeStore outcomes(std::filesystem::temp_directory_path());
  results.for_each_outcome(ResultsFile::Rows::all, ResultsFile::Detail::everything,
                           [&](const Outcome& outcome) { outcomes.put(outcome); });
  std::int64_t checked = 0;
  std::int64_t wrong = 0;
  const auto complain = [&](Key run, const std::string& cause) {
    if (++wrong <= 20) fmt::print("{}: {}\n", hex_text(run), cause);
  };
  for (auto job = results.jobs().rbegin(); job != results.jobs().rend(); ++job) {
    const Plan plan(*job);
    Verifier verifier(problem, plan);
    Outcome stored;
    plan.for_each_task([&](Task task) {
      if (!outcomes.take(plan.run_key(task), stored)) return;
      try {
        verifier.verify(task, stored);
      } catch (const InvalidAnswer& refusal) {
        complain(stored.run, describe_run(plan, task) + ": " + refusal.what());
      } catch (const InputError& error) {
        // A retired row's file has usually changed: that is why it was retired.
        if (job != results.jobs().rbegin()) return;
        complain(stored.run, std::string("cannot be checked: ") + error.what());
      }
      ++checked;
    });
  }
  const auto rows = static_cast<std::int64_t>(results.rows(ResultsFile::Rows::all));
  const auto strays = static_cast<std::int64_t>(outcomes.untaken());
  if (strays > 0) fmt::print("{} belong to no run of the job\n", count_text(strays, "row"));
  fmt::print("{}: {} of {} checked, {} wrong\n", file, count_text(checked), count_text(rows, "row"),
             count_text(wrong + strays));
  return wrong + strays == 0 ? exit_status::done : exit_status::some_failed;
}

int replay_command(const Problems& problems, const std::string& file, const std::string& run,
                   bool lift_time_limit) {
  auto [job, task] = find_run(stored_jobs(file), run);
  if (lift_time_limit) job.limits.seconds.reset();
  const Plan plan(std::move(job));
  const Key key = plan.run_key(task);
  std::optional<Outcome> stored;
  for_each_stored_outcome(file, ResultsFile::Detail::everything, [&](const Outcome& outcome) {
    if (outcome.run == key) stored = outcome;
  });
  fmt::print("run {}: {}\nstored:   {}\n", hex_text(key), describe_run(plan, task),
             stored ? describe_outcome(*stored) : "not run yet");
  std::fflush(stdout);

  Beacon beacon;
  const Outcome again =
      Runner(find_named(problems, plan.job().problem, "problem"), plan, beacon).run(task);
  fmt::print("replayed: {}\n", describe_outcome(again));
  const bool comparable = stored && stored->status == Status::ok && again.status == Status::ok;
  const bool differs = comparable && stored->solution != again.solution;
  if (comparable) fmt::print("The solution {}.\n", differs ? "differs" : "is the same");
  return is_failure(again.status) || differs ? exit_status::some_failed : exit_status::done;
}

}  // namespace fairgrid
