#include "engine/sandbox/own_problem.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "engine/process/function_host.hpp"
#include "engine/process/host.hpp"
#include "engine/sandbox/answer_reader.hpp"
#include "io/text/placeholders.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

/// From here up, an exit status is a shell's word that the program did not start or was killed.
constexpr int first_abnormal_status = 126;

class WholeOutput : public OutputReader {
 public:
  void read(std::string_view more, double /*seconds*/) override {
    if (bytes.size() <= largest_input_bytes) bytes += more;
  }
  [[nodiscard]] bool has_answer() const override { return false; }

  std::string bytes;
};

/// Python exits with 1 for a failed assertion and for a fault in the script alike.
bool ended_in_other_exception(const Log& log) {
  return log.errors.find("Traceback (most recent call last)") != std::string::npos
             ? log.errors.find("\nAssertionError") == std::string::npos
             : log.errors.find("\nSyntaxError: ") != std::string::npos;
}

InstanceText call_generator(const Job& job, Settings cell, Random& random) {
  // 31 bits are a valid seed in every language.
  cell.set("seed", static_cast<std::int64_t>(random.bits() >> 33));
  const RunFolder folder;
  cell.set("scratch", folder.add_folder("scratch.d"));
  WholeOutput output;
  const CommandEnd end = run_to_its_end(
      "generator",
      {.words = job.own->generate, .directory = job.directory, .limits = {job.generate_seconds}},
      cell, output);
  if (end.wait_status != 0) throw InputError("the generator " + end.describe());
  if (output.bytes.empty()) throw InputError(quoting("the generator printed no instance", end.log));
  if (output.bytes.size() > largest_input_bytes)
    throw InputError("the generator printed more than 1 GiB");
  return InstanceText::unnamed(std::move(output.bytes));
}

Parameter parameter_of(const GridColumn& column) {
  if (column.kind == GridColumn::Kind::text)
    return Parameter::text(column.name, "a placeholder of generate");
  return Parameter::real(column.name, "a placeholder of generate", -1e308, 1e308);
}

}  // namespace

CommandEnd run_to_its_end(std::string_view role, Command command, const Settings& placeholders,
                          OutputReader& reader) {
  fill_in_command(command.words, command.environment, placeholders);
  load_function(command, role, placeholders);
  CommandEnd end = run_supervised(command, reader);
  if (end.reason == CommandEnd::Reason::time) {
    throw InputError(quoting(fmt::format("the {} did not end within its limit of {}", role,
                                         duration_text(*command.limits.seconds)),
                             end.log));
  }
  const int status = WEXITSTATUS(end.wait_status);
  if (WIFSIGNALED(end.wait_status) || end.start_fault ||
      (status >= first_abnormal_status && status < 128 + SIGRTMIN))
    throw InputError(fmt::format("the {} crashed: {}", role, end.describe()));
  return end;
}

Evaluation as_stated(double objective, const Job& job) {
  // A bound from floating-point arithmetic may miss by a little, but never by a part of a unit
  // that matters to a whole objective.
  const double tolerance =
      objective == std::floor(objective) ? std::min(1e-9, 1e-3 / std::abs(objective)) : 1e-9;
  return Evaluation{.objective = objective, .tolerance = std::max(tolerance, job.tolerance)};
}

void place_instance(const InstanceText& instance, const RunFolder& folder, Settings& placeholders) {
  for (const InstanceText& companion : instance.companions) {
    std::error_code shows_in_writing;
    create_directories((folder.path() / companion.file_name).parent_path(), shows_in_writing);
    std::ignore = folder.add_file(companion.file_name, companion.bytes);
  }
  if (!placeholders.has("folder")) placeholders.set("folder", folder.path().string());
  placeholders.set("instance", folder.add_file(instance.file_name, instance.bytes));
}

CheckResult call_check(const Job& job, const InstanceText& instance, const SolutionText& solution) {
  const OwnProblem& own = *job.own;
  const RunFolder folder;
  Settings placeholders = instance.placeholders;
  place_instance(instance, folder, placeholders);
  const std::string solution_path =
      solution.is_json
          ? folder.add_file(instance.file_name + ".solution.json", solution.bytes + '\n')
          : folder.add_file(instance.file_name + ".solution", solution.bytes);
  placeholders.set("solution", solution_path);
  placeholders.set("scratch", folder.add_folder("scratch.d"));
  AnswerKeys keys{own.metrics, true};
  keys.metrics.emplace_back("objective");
  AnswerReader reader(std::move(keys), std::size_t{32} << 20);
  const CommandEnd end = run_to_its_end("check",
                                        {.words = own.check,
                                         .directory = job.directory,
                                         .input_path = solution_path,
                                         .limits = {job.check_seconds}},
                                        placeholders, reader);
  if (end.wait_status != 0) {
    throw InvalidAnswer(quoting(ended_in_other_exception(end.log)
                                    ? "the check crashed, or refused the solution"
                                    : "the check refused the solution",
                                end.log));
  }
  CommandAnswer printed;
  try {
    reader.digest(end);
    printed = reader.answer(end);
  } catch (const InputError&) {
    reader.add_metrics(printed);
  }
  if (job.is_decision) printed.objective = 0;
  if (!printed.objective)
    throw InputError(quoting(R"(the check failed: it printed no {"objective": NUMBER})", end.log));
  CheckResult found{as_stated(*printed.objective, job), std::move(printed.text_metrics)};
  found.metrics = std::move(printed.metrics);
  return found;
}

SolutionText as_json(SolutionView solution) { return {'[' + join(solution, ", ") + ']', true}; }

Problem problem_of(const Job& job, const std::vector<Problem>& problems) {
  if (!job.own) return find_named(problems, job.problem, "problem");
  Problem problem{
      .name = job.problem, .sense = job.sense, .generator_revision = job.generator_revision};
  for (const GridColumn& column : job.grid) {
    if (has_placeholder(job.own->generate, column.name))
      problem.grid.push_back(parameter_of(column));
  }
  const auto kept = std::make_shared<const Job>(job);
  if (!job.own->generate.empty()) {
    problem.generate = [kept](const Settings& cell, Random& random) {
      return call_generator(*kept, cell, random);
    };
    problem.checksum = [](const InstanceText& instance) {
      // A float64 column holds 53 bits.
      return Measurement{checksum_metric, static_cast<double>(hash_of(instance.bytes) >> 11)};
    };
  }
  if (job.own->check.empty()) {
    problem.trust = [kept](double objective) { return as_stated(objective, *kept); };
  } else {
    problem.has_costly_check = true;
    problem.check = [kept](const InstanceText& instance, SolutionView solution) {
      return Evaluation(call_check(*kept, instance, as_json(solution)));
    };
  }
  return problem;
}

}  // namespace fairgrid
