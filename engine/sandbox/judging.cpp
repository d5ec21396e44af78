#include "engine/sandbox/judging.hpp"

#include <algorithm>
#include <sstream>

namespace fairgrid {
namespace {

Conclusion conclusion_of(const Job& job, const CommandAnswer& answer) {
  using enum Conclusion;
  const Conclusion said = answer.conclusion;
  if (job.is_decision)
    return said == infeasible ? no : said == none && answer.has_solution() ? yes : said;
  const bool has_answer = answer.has_solution() || answer.objective;
  return said == infeasible || (said == skipped && !has_answer) ? said : none;
}

}  // namespace

bool may_be_printed_as(double objective, double printed) {
  // Many solvers print six digits. A whole number with more than those has all of its own.
  const double last_digit = std::pow(10, std::floor(std::log10(std::abs(printed))) - 5);
  const bool is_exact = last_digit > 1 && std::fmod(printed, last_digit) != 0;
  return objective == printed || std::abs(objective - printed) <= (is_exact ? 1 : last_digit) / 2;
}

CheckResult check_solution(const Job& job, const Problem& problem, const std::any& instance,
                           const CommandAnswer& answer) {
  if (!job.own && answer.text) throw InvalidAnswer("the solution is no list of integers");
  if (!job.own && !problem.check) throw InputError(problem.name + " has no check");
  if (!job.own) return {problem.check(instance, answer.solution.value())};
  return call_check(job, std::any_cast<const InstanceText&>(instance),
                    answer.text ? *answer.text : as_json(answer.solution.value()));
}

Verdict judge_answer(const Job& job, const Problem& problem, const std::any& instance,
                     const CommandAnswer& answer, std::optional<double> known_bound,
                     const std::optional<CheckResult>& checked_before) {
  Answer plain{.metrics = answer.metrics,
               .text_metrics = answer.text_metrics,
               .conclusion = conclusion_of(job, answer)};
  const bool says_yes = plain.conclusion == Conclusion::yes;
  std::optional<CheckResult> found;
  if (job.has_check() && (job.is_decision ? says_yes : answer.has_solution())) {
    if (!answer.has_solution())
      throw InvalidAnswer("the answer is yes, but has no solution to check");
    found = checked_before ? *checked_before : check_solution(job, problem, instance, answer);
  } else if (!job.is_decision && answer.objective) {
    found = {as_stated(*answer.objective, job)};
  } else if (!job.is_decision && answer.has_solution()) {
    throw InvalidAnswer(R"(the problem has no check, so the answer must state its "objective")");
  }
  if (found) std::ranges::copy(found->text_metrics, std::back_inserter(plain.text_metrics));
  if (job.is_decision) {
    if (found)
      plain.metrics.insert(plain.metrics.end(), found->metrics.begin(), found->metrics.end());
    return judge(problem, instance, plain, {});
  }
  plain.bound = answer.bound;
  if (found) plain.objective = found->objective;
  if (found && answer.says_optimal) {
    const double stated = answer.objective.value_or(found->objective);
    plain.bound = may_be_printed_as(found->objective, stated) ? found->objective : stated;
  }
  const Problem settled{.sense = sense_of(problem, instance),
                        .trust = [&](double) { return Evaluation(*found); }};
  return judge(settled, instance, plain, known_bound);
}

void read_integers(CommandAnswer& answer) {
  if (!answer.text) return;
  std::string text = answer.text->bytes;
  std::ranges::replace_if(
      text, [](char letter) { return letter == ',' || letter == '[' || letter == ']'; }, ' ');
  std::istringstream words(text);
  Solution entries;
  for (std::string word; words >> word;) {
    const double entry = number_in(word).value_or(missing);
    if (entry != std::floor(entry) || std::abs(entry) > INT32_MAX) return;
    entries.push_back(static_cast<std::int32_t>(entry));
  }
  answer.solution = std::move(entries);
  answer.text.reset();
}

}  // namespace fairgrid
