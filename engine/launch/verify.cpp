#include "engine/launch/verify.hpp"

#include <fmt/format.h>

#include "algorithms/core/verdict.hpp"
#include "engine/sandbox/judging.hpp"
#include "io/job/instance_source.hpp"
#include "io/job/job_folder.hpp"
#include "io/results/outcome_store.hpp"
#include "io/text/json.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

constexpr std::size_t most_complaints = 20;

class Verifier {
 public:
  Verifier(const Problem& problem, const Plan& plan) : problem_(problem), plan_(plan) {}

  /// Throws InvalidAnswer unless the check gives what the row says.
  void verify(Task task, const Outcome& stored) {
    if (problem_.trust)
      throw InputError("the problem has no check, so its objectives are unchecked");
    if (is_unchecked(stored, plan_.entry(task)))
      throw InputError("a pattern found the objective, and there is no solution to check");
    if (instance_index_ != plan_.instance_index(task)) {
      instance_index_.reset();
      instance_ = make_instance(problem_, plan_, task);
      instance_index_ = plan_.instance_index(task);
      best_.reset();
    }
    if (problem_.checksum && !plan_.file(task.cell)) refuse_another_instance(stored);
    // A row that the check refused keeps its solution, and claims nothing for it.
    if (!stored.refused_claims.empty()) return;
    CommandAnswer answer = answer_in(stored, {});
    answer.objective.reset();
    if (!stored.solution.empty()) answer.solution = stored.solution;
    const Verdict verdict = judge_answer(plan_.job(), problem_, instance_, answer, {});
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
  void refuse_another_instance(const Outcome& stored) const {
    const auto seen = std::ranges::find(stored.metrics, checksum_metric, &Measurement::name);
    if (seen != stored.metrics.end() && *seen != problem_.checksum(instance_))
      throw ChangedInstance("the generator now gives another instance for the same seed");
  }

  /// The best solution of any row must respect the tightest bound of any row.
  void hold_against_other_rows(CommandAnswer answer, const Outcome& stored) {
    const double sign = sense_of(problem_, instance_) == Sense::minimise ? 1 : -1;
    Best best = best_.value_or(Best{});
    const bool denies =
        stored.conclusion == Conclusion::no || stored.conclusion == Conclusion::infeasible;
    best.is_denied = best.is_denied || denies;
    const bool has_solution = answer.has_solution() && !denies;
    if ((denies && best.answer.has_solution()) || (has_solution && best.is_denied))
      throw InvalidAnswer(
          "one row of this instance says that no solution exists, and another has one");
    if (has_solution && !(sign * best.objective <= sign * stored.objective)) {
      best.answer.solution = std::move(answer.solution);
      best.answer.text = std::move(answer.text);
      best.objective = stored.objective;
    }
    if (answer.bound && !(sign * best.answer.bound.value_or(missing) >= sign * *answer.bound)) {
      best.answer.bound = answer.bound;
    }
    try {
      if (sign * best.objective < sign * best.answer.bound.value_or(missing)) {
        judge_answer(plan_.job(), problem_, instance_, best.answer, {});
      }
    } catch (const InvalidAnswer& refusal) {
      throw InvalidAnswer(fmt::format("against another row of this instance, {}", refusal.what()));
    }
    best_ = std::move(best);
  }

  struct Best {
    CommandAnswer answer;
    double objective = missing;
    bool is_denied = false;
  };

  const Problem& problem_;
  const Plan& plan_;
  std::optional<std::int64_t> instance_index_;
  std::any instance_;
  std::optional<Best> best_;
};

void verify_job(const Problem& problem, const Plan& plan, bool is_current, OutcomeStore& outcomes,
                Verification& found) {
  Verifier verifier(problem, plan);
  Outcome stored;
  plan.for_each_task([&](Task task) {
    if (!outcomes.take(plan.run_key(task), stored)) return;
    try {
      verifier.verify(task, stored);
    } catch (const InvalidAnswer& refusal) {
      ++found.wrong;
      if (found.complaints.size() < most_complaints) {
        found.complaints.push_back(fmt::format("{}: {}: {}", hex_text(stored.run),
                                               describe_run(plan, task), refusal.what()));
      }
    } catch (const InputError& error) {
      // A retired row's file has usually changed: that is why it was retired.
      if (!is_current) return;
      ++found.unchecked[error.what()];
      found.an_instance_changed |= dynamic_cast<const ChangedInstance*>(&error) != nullptr;
      return;
    }
    ++found.checked;
  });
}

}  // namespace

Job relocated(Job job, const std::filesystem::path& results,
              const std::optional<std::string>& job_folder) {
  if (std::error_code unreadable;
      job_folder && !std::filesystem::is_directory(*job_folder, unreadable)) {
    throw InputError(fmt::format("--job-folder: {} is no folder", *job_folder));
  }
  job.directory =
      job_folder ? std::filesystem::absolute(*job_folder) : find_job_folder(job, results);
  return job;
}

Verification verify_results(const ResultsFile& results, const std::vector<Problem>& problems,
                            const std::optional<std::string>& job_folder) {
  OutcomeStore outcomes(std::filesystem::temp_directory_path());
  results.for_each_outcome(ResultsFile::Rows::all, Detail::solutions,
                           [&](const Outcome& outcome) { outcomes.put(outcome); });
  Verification found{.rows = static_cast<std::int64_t>(results.rows(ResultsFile::Rows::all))};
  for (auto job = results.jobs().rbegin(); job != results.jobs().rend(); ++job) {
    const Plan plan(relocated(*job, results.path(), job_folder));
    verify_job(problem_of(plan.job(), problems), plan, job == results.jobs().rbegin(), outcomes,
               found);
  }
  found.strays = static_cast<std::int64_t>(outcomes.untaken());
  return found;
}

}  // namespace fairgrid
