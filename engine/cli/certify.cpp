#include <fmt/format.h>

#include "engine/cli/commands.hpp"
#include "engine/launch/certificate.hpp"
#include "engine/launch/verify.hpp"
#include "engine/sandbox/own_problem.hpp"
#include "io/job/instance_source.hpp"
#include "io/results/outcome_store.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

constexpr std::int64_t most_listed_instances = 20;

}  // namespace

int certify_command(const Problems& problems, const CertifyOptions& options) {
  const double seconds =
      options.time_limit ? parse_duration(*options.time_limit) : default_certificate_seconds;
  const ResultsFile file = ResultsFile::with_journal(options.file, Detail::solutions);
  const Plan plan(relocated(file.job(), options.file, options.job_folder));
  const Problem problem = problem_of(plan.job(), problems);
  if (!problem.certify) throw InputError(problem.name + " has no certificates");
  OutcomeStore proven(std::filesystem::temp_directory_path());
  file.for_each_outcome(ResultsFile::Rows::current, Detail::solutions, [&](const Outcome& row) {
    if (row.optimal) proven.put(row);
  });

  std::int64_t instances = 0;
  std::int64_t missed = 0;
  std::int64_t last_instance = -1;
  Outcome row;
  plan.for_each_task([&](Task task) {
    if (plan.instance_index(task) == last_instance || !proven.find(plan.run_key(task), row)) return;
    last_instance = plan.instance_index(task);
    ++instances;
    const auto path =
        std::filesystem::path(options.folder) / (hex_text(plan.instance_key(task)) + ".json");
    try {
      emit(path,
           make_certificate(problem, make_instance(problem, plan, task), row.solution, seconds));
    } catch (const InputError& error) {
      if (++missed <= most_listed_instances)
        fmt::print("{}: {}\n", describe_run(plan, task), error.what());
    } catch (const InvalidAnswer& error) {
      ++missed;
      fmt::print("{}: the row is wrong: {}\n", describe_run(plan, task), error.what());
    }
    std::fflush(stdout);
  });
  fmt::print("{}: {} of {} certified{}\n", options.folder, count_text(instances - missed),
             count_text(instances, "proven instance"),
             instances < plan.instances() ? fmt::format("; the other {} have no proven row",
                                                        count_text(plan.instances() - instances))
                                          : "");
  return missed == 0 ? exit_status::done : exit_status::some_failed;
}

}  // namespace fairgrid
