#include <fmt/format.h>

#include <algorithm>

#include "algorithms/core/names.hpp"
#include "engine/cli/commands.hpp"
#include "engine/launch/certificate.hpp"
#include "engine/process/signals.hpp"
#include "io/instances/reading.hpp"
#include "io/render/schedule.hpp"
#include "io/text/escape.hpp"
#include "io/text/letters.hpp"
#include "io/text/units.hpp"

namespace fairgrid {
namespace {

LoadedInstance read_and_describe(const Problem& problem, const SolveArguments& options,
                                 const Problems& problems) {
  Settings settings = reader_settings(problem, options.reader, problems);
  const TextFile file = read_instance_files(problem, options.files, settings);
  LoadedInstance loaded = read_instance(problem, file, settings, problems);
  for (const std::string& note : loaded.notes) remark("note: " + note);
  remark("read " +
         (loaded.summary.empty() ? "an instance of " + problem.name : one_line(loaded.summary)));
  return loaded;
}

void protect_inputs(const SolveArguments& options, const char* option,
                    const std::filesystem::path& path) {
  const auto protect = [&](const std::string& input) {
    if (std::error_code absent; equivalent(path, input, absent))
      throw InputError(fmt::format("{} names the input file, which would be overwritten", option));
  };
  for (const std::string& file : options.files) protect(file);
  for (const auto& [name, value] : options.reader) protect(value);
}

int write_certificate(const SolvedInstance& solved, const std::string& path, double seconds) {
  try {
    if (!solved.optimal) throw InputError("the schedule is not proven optimal");
    emit(path, make_certificate(solved.problem, solved.loaded.instance, *solved.solution, seconds));
    return exit_status::done;
  } catch (const InputError& error) {
    remark(fmt::format("{} is not written: {}", path, error.what()));
    return exit_status::some_failed;
  }
}

/// Whether `-o` asks for JSON. It is settled before the work, so that no answer is lost to a typo.
bool writes_json(const SolveArguments& options) {
  if (!options.output) return false;
  const std::filesystem::path path = *options.output;
  protect_inputs(options, "-o", path);
  const std::string extension = lower_case(path.extension().string());
  if (extension != ".csv" && extension != ".json") throw InputError("-o must end in .csv or .json");
  return extension == ".json";
}

/// A worker must run its share of the one split that all workers find, or nothing.
int print_one_machine(const SolvedInstance& solved, const std::string& machine, Stop stop) {
  if (stop.requested()) {
    remark(
        "stopped early, so the split could differ from that of other workers; no jobs are printed");
    return exit_status::some_failed;
  }
  if (!solved.solution) {
    remark(std::string(trimmed(schedule_text(solved))));
    return exit_status::some_failed;
  }
  emit({}, jobs_on_machine(solved, machine));
  return exit_status::done;
}

}  // namespace

int solve_command(const Problems& problems, const SolveArguments& options) {
  const Problem& problem = find_named(problems, options.problem, "problem");
  const Algorithm& algorithm = algorithm_named(problem, options.algorithm.value_or(""));
  const bool json_file = writes_json(options);
  if (options.certificate) protect_inputs(options, "--certificate", *options.certificate);
  SolveOptions how{.algorithm = algorithm.name,
                   .settings = parse_settings(algorithm.parameters, options.settings),
                   .seed = parse_seed(options.seed),
                   .for_use = true,
                   .repeatable = options.only.has_value()};
  if (options.only && options.time_limit) {
    throw InputError(
        "--only stops on counted work, so that every worker gets the same split; "
        "use --set effort=N in place of --time-limit");
  }
  if (options.only && options.json)
    throw InputError("--only and --json both ask for the output; -o FILE.json writes the rest");
  if (options.time_limit) how.seconds = parse_duration(*options.time_limit);

  const LoadedInstance loaded = read_and_describe(problem, options, problems);
  report_crashes(fmt::format("fairgrid: {} crashed on this instance, in its own code or inside Cbc "
                             "or Clp, and has no answer; another --algorithm may have one",
                             algorithm.name),
                 exit_status::internal_error);
  const Stop stop = catch_stop_signals();
  const SolvedInstance solved{solve(problem, loaded.instance, how, stop), problem, loaded};

  if (!options.only) emit({}, options.json ? schedule_json(solved) : schedule_text(solved));
  if (options.output)
    emit(options.output, json_file ? schedule_json(solved) : schedule_csv(solved));
  const int status =
      options.only ? print_one_machine(solved, *options.only, stop) : exit_status::done;
  if (!options.certificate || status != exit_status::done) return status;
  return write_certificate(solved, *options.certificate,
                           how.seconds.value_or(default_certificate_seconds));
}

}  // namespace fairgrid
